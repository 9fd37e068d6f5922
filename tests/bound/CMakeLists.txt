ruta_tests(bound ruta_bound ruta_search)
add_dependencies(bound_tests load_spread far_first)
target_compile_definitions(bound_tests PRIVATE RUTA_PLUGIN_DIR="${PROJECT_BINARY_DIR}/plugins")
