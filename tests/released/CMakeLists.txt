# The plug-in sees only the header that it was written against.
find_package(Gecode REQUIRED)
add_library(released_spread MODULE plugin/load_spread.cpp)
target_include_directories(released_spread PRIVATE plugin)
target_link_libraries(released_spread PRIVATE Gecode::Libraries)
ruta_configure(released_spread)
set_target_properties(released_spread PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugins)

add_executable(released_program program/main.cpp)
target_link_libraries(released_program PRIVATE ruta::ruta)
ruta_configure(released_program)

add_library(released_by_kind MODULE 5291ac6/plugin/by_kind.cpp)
target_include_directories(released_by_kind PRIVATE 5291ac6/plugin)
target_link_libraries(released_by_kind PRIVATE Gecode::Libraries)
ruta_configure(released_by_kind)
set_target_properties(released_by_kind PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugins)

add_executable(released_fleet_program 5291ac6/program.cpp)
target_link_libraries(released_fleet_program PRIVATE ruta::ruta)
ruta_configure(released_fleet_program)
