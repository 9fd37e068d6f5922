find_package(fmt REQUIRED)
find_package(nanoflann REQUIRED)
find_package(Threads REQUIRED)

ruta_module(search)
target_link_libraries(ruta_search
  PUBLIC ruta_problem ruta_models ruta_routing
  PRIVATE fmt::fmt Threads::Threads $<BUILD_INTERFACE:nanoflann::nanoflann>)
target_compile_definitions(ruta_search PRIVATE RUTA_VERSION="${PROJECT_VERSION}")
