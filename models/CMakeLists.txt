find_package(fmt REQUIRED)
find_package(Gecode REQUIRED)

ruta_module(models)
target_link_libraries(ruta_models
  PUBLIC ruta_problem
  PRIVATE Gecode::Libraries fmt::fmt ${CMAKE_DL_LIBS})

# All that a plug-in needs: plugin.hpp and Gecode. It links nothing of ruta's.
add_library(ruta_plugin INTERFACE)
add_library(ruta::plugin ALIAS ruta_plugin)
set_target_properties(ruta_plugin PROPERTIES EXPORT_NAME plugin)
target_compile_features(ruta_plugin INTERFACE cxx_std_20)
target_include_directories(ruta_plugin INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/models>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(ruta_plugin INTERFACE Gecode::Libraries)
