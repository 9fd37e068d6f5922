# Builds the example plug-ins against an installed ruta. Copy this folder to start your own.
cmake_minimum_required(VERSION 3.22)
project(ruta_plugin_example LANGUAGES CXX)

find_package(ruta REQUIRED)

foreach(name far_first load_spread)
  add_library(${name} MODULE ${name}.cpp)
  target_link_libraries(${name} PRIVATE ruta::plugin)
  set_target_properties(${name} PROPERTIES PREFIX "")
endforeach()
