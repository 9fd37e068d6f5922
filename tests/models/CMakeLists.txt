ruta_tests(models ruta_models ruta_io ruta_search)
add_dependencies(models_tests
  far_first load_spread probe by_kind released_spread later_interface other_gecode plain_library)
find_program(RUTA_MINIZINC minizinc)
target_compile_definitions(models_tests PRIVATE
  RUTA_PLUGIN_DIR="${PROJECT_BINARY_DIR}/plugins"
  RUTA_MINIZINC="$<$<BOOL:${RUTA_MINIZINC}>:${RUTA_MINIZINC}>")
