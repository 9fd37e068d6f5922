find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

ruta_module(api)
target_link_libraries(ruta_api
  PUBLIC ruta_problem ruta_models ruta_search ruta_io ruta_roads fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json)
