cmake_minimum_required(VERSION 3.22)
project(ruta VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Vehicle routing by neighbourhood search, constraint programming and Lagrangean relaxation")

option(RUTA_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(RUTA_STRICT "Treat warnings as errors" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(RutaModule)

foreach(part src/ruta/problem models src/ruta/routing src/ruta/search src/ruta/io
             src/ruta/experiment src/cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()

if(RUTA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
