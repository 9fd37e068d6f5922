# Builds plugins/NAME.so in the build folder.
function(ruta_test_plugin name source)
  add_library(${name} MODULE ${source})
  target_link_libraries(${name} PRIVATE ruta::plugin)
  target_compile_definitions(${name} PRIVATE ${ARGN})
  ruta_configure(${name})
  set_target_properties(${name} PROPERTIES
    PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugins)
endfunction()

ruta_test_plugin(far_first example/far_first.cpp)
ruta_test_plugin(load_spread example/load_spread.cpp)
ruta_test_plugin(probe probe.cpp)
ruta_test_plugin(third third.cpp)
ruta_test_plugin(by_kind by_kind.cpp)
ruta_test_plugin(later_interface mismatched.cpp SYMBOL=ruta_plugin INTERFACE_VERSION=999)
ruta_test_plugin(other_gecode mismatched.cpp SYMBOL=ruta_plugin INTERFACE_VERSION=1)
ruta_test_plugin(plain_library mismatched.cpp SYMBOL=something_else INTERFACE_VERSION=1)
