find_package(Boost CONFIG REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ruta ${sources})
target_compile_definitions(ruta PRIVATE RUTA_VERSION="${PROJECT_VERSION}")
target_link_libraries(ruta PRIVATE ruta_api ruta_experiment ruta_service Boost::program_options Threads::Threads)
set_target_properties(ruta PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
ruta_configure(ruta)

add_custom_command(TARGET ruta POST_BUILD VERBATIM
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:ruta> -DVERSION=${PROJECT_VERSION}
          -DTEMPLATE=${CMAKE_CURRENT_SOURCE_DIR}/ruta.1.in -DOUTPUT=${PROJECT_BINARY_DIR}/ruta.1
          -P ${PROJECT_SOURCE_DIR}/cmake/WriteManualPage.cmake)
