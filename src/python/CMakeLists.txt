find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "ruta needs Python's headers. On Debian or Ubuntu:\n  sudo apt install python3-dev\n")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(ruta_python NB_SUPPRESS_WARNINGS bindings.cpp handles.cpp)
target_link_libraries(ruta_python PRIVATE ruta_api)
target_compile_definitions(ruta_python PRIVATE RUTA_VERSION="${PROJECT_VERSION}")
ruta_configure(ruta_python)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)

# With PYTHONPATH=build/python, the package can be used where it is built.
set(package ${PROJECT_BINARY_DIR}/python/ruta)
set_target_properties(ruta_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package}/bin)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/ruta ${package}/bin/ruta SYMBOLIC)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/ruta ruta/*.py*)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/ruta/${module} ${package}/${module} SYMBOLIC)
endforeach()
