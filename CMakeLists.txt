cmake_minimum_required(VERSION 3.22)
project(ruta VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Vehicle routing by neighbourhood search, constraint programming and Lagrangean relaxation")

option(RUTA_BUILD_PROGRAM "Build the program and its install rules" ${PROJECT_IS_TOP_LEVEL})
option(RUTA_BUILD_TESTS "Build the tests" ${RUTA_BUILD_PROGRAM})
option(RUTA_BUILD_PYTHON "Build the Python package; needs the program and nanobind" OFF)
option(RUTA_BUILD_BENCHMARKS "Build the Google Benchmark cases" OFF)
option(RUTA_STRICT "Treat warnings as errors" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
if(RUTA_BUILD_PROGRAM)
  include(RutaPrerequisites)
endif()
include(RutaLibraries)
include(RutaModule)

# Programs open libruta-flatzinc.so by name.
list(APPEND CMAKE_BUILD_RPATH ${PROJECT_BINARY_DIR}/models)
if(NOT SKBUILD)
  list(APPEND CMAKE_INSTALL_RPATH $ORIGIN/../${CMAKE_INSTALL_LIBDIR}/ruta)
endif()

add_subdirectory(src/ruta/problem)
add_subdirectory(src/ruta/system)
add_subdirectory(src/ruta/evaluation)
add_subdirectory(models)
add_subdirectory(src/ruta/routing)
add_subdirectory(src/ruta/bound)
add_subdirectory(src/ruta/search)
add_subdirectory(src/ruta/io)

set(ruta_library_modules
  ruta_problem ruta_system ruta_evaluation ruta_models ruta_routing ruta_bound ruta_search ruta_io)
add_library(ruta_library INTERFACE)
add_library(ruta::ruta ALIAS ruta_library)
set_target_properties(ruta_library PROPERTIES EXPORT_NAME ruta)
target_link_libraries(ruta_library INTERFACE ${ruta_library_modules})

if(RUTA_BUILD_PROGRAM)
  add_subdirectory(src/ruta/experiment)
  add_subdirectory(src/ruta/roads)
  add_subdirectory(src/ruta/api)
  add_subdirectory(src/web)
  add_subdirectory(src/ruta/service)
  add_subdirectory(src/cli)
endif()

if(RUTA_BUILD_PYTHON)
  add_subdirectory(src/python)
endif()

if(SKBUILD)
  include(RutaWheel)
elseif(RUTA_BUILD_PROGRAM)
  include(RutaInstall)
endif()

if(RUTA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(RUTA_BUILD_BENCHMARKS)
  add_subdirectory(experiments/micro)
endif()
