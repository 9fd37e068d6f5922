find_package(GTest REQUIRED)
include(GoogleTest)

# Makes the current folder's *_test.cpp files the program NAME_tests, linked to the other arguments.
function(ruta_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE ruta_test_support GTest::gmock GTest::gtest_main ${ARGN})
  ruta_configure(${name}_tests)
  # Optimising the tests' own code would take longer than running it.
  target_compile_options(${name}_tests PRIVATE $<$<CONFIG:Release,Debug>:-O0>)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
