find_package(Boost CONFIG REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)

ruta_module(experiment)
target_link_libraries(ruta_experiment
  PUBLIC ruta_problem ruta_system
  PRIVATE ruta_io Boost::headers fmt::fmt nlohmann_json::nlohmann_json
          tomlplusplus::tomlplusplus OpenSSL::Crypto)
