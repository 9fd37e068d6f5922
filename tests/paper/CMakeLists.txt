ruta_tests(paper ruta_search)
add_dependencies(paper_tests load_spread)
target_compile_definitions(paper_tests PRIVATE RUTA_LOAD_SPREAD_PLUGIN="$<TARGET_FILE:load_spread>")
