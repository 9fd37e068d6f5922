ruta_tests(side ruta_search)
add_dependencies(side_tests third)
target_compile_definitions(side_tests PRIVATE RUTA_PLUGIN_DIR="${PROJECT_BINARY_DIR}/plugins")
