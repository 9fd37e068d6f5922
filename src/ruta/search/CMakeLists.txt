find_package(Boost REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

ruta_module(search)
target_link_libraries(ruta_search
  PUBLIC ruta_problem ruta_evaluation ruta_models ruta_routing
  PRIVATE ruta_bound fmt::fmt Threads::Threads $<BUILD_INTERFACE:Boost::headers>)
target_compile_definitions(ruta_search PRIVATE RUTA_VERSION="${PROJECT_VERSION}")
ruta_inner_loops(ruta_search)
