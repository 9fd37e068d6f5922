# docs/development.md gives the commands that build and run these.
option(RUTA_BUILD_FUZZERS "Build a libFuzzer program for each reader; needs Clang" OFF)
if(NOT RUTA_BUILD_FUZZERS)
  return()
endif()

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

foreach(library ruta_problem ruta_io ruta_api)
  target_compile_options(${library} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()

add_library(fuzz_readers OBJECT readers.cpp)
target_link_libraries(fuzz_readers PUBLIC ruta_api libzip::libzip fmt::fmt nlohmann_json::nlohmann_json)
ruta_configure(fuzz_readers)

add_custom_target(fuzzers)
foreach(reader vrplib solomon sartori cordeau table fleet matrix workbook sheet rules plan vroom record problem)
  add_executable(fuzz_${reader} entry.cpp)
  target_compile_definitions(fuzz_${reader} PRIVATE RUTA_FUZZ_READER=${reader})
  target_link_libraries(fuzz_${reader} PRIVATE fuzz_readers)
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${reader})
endforeach()
