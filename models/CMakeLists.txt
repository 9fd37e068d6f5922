find_package(fmt REQUIRED)
find_package(Gecode REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)

ruta_module(models)
get_target_property(sources ruta_models SOURCES)
list(FILTER sources EXCLUDE REGEX /flatzinc/loader)
set_target_properties(ruta_models PROPERTIES SOURCES "${sources}")
target_link_libraries(ruta_models
  PUBLIC ruta_problem
  PRIVATE ruta_system Gecode::Libraries fmt::fmt Clp::Clp CoinUtils::CoinUtils ${CMAKE_DL_LIBS}
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_link_options(ruta_models INTERFACE
  $<INSTALL_INTERFACE:LINKER:-rpath,$<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}/ruta>)

file(READ minizinc/ruta.mzn RUTA_MZN)
file(READ capacity.mzn CAPACITY_MZN)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS minizinc/ruta.mzn capacity.mzn)
configure_file(model_texts.hpp.in generated/model_texts.hpp @ONLY)
target_include_directories(ruta_models PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_library(ruta_flatzinc MODULE flatzinc/loader.cpp)
set_target_properties(ruta_flatzinc PROPERTIES OUTPUT_NAME ruta-flatzinc)
target_include_directories(ruta_flatzinc PRIVATE ${PROJECT_BINARY_DIR}/include/models)
foreach(part flatzinc driver set float)
  find_library(Gecode_${part}_LIBRARY gecode${part} HINTS ${Gecode_ROOT}/lib REQUIRED)
  target_link_libraries(ruta_flatzinc PRIVATE ${Gecode_${part}_LIBRARY})
endforeach()
target_link_libraries(ruta_flatzinc PRIVATE Gecode::Libraries)
ruta_configure(ruta_flatzinc)
add_dependencies(ruta_models ruta_flatzinc)

# All that a plug-in needs: plugin.hpp and Gecode. It links nothing of ruta's.
add_library(ruta_plugin INTERFACE)
add_library(ruta::plugin ALIAS ruta_plugin)
set_target_properties(ruta_plugin PROPERTIES EXPORT_NAME plugin)
target_compile_features(ruta_plugin INTERFACE cxx_std_20)
target_include_directories(ruta_plugin INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/models>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(ruta_plugin INTERFACE Gecode::Libraries)
