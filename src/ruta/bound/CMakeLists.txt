find_package(Eigen3 REQUIRED NO_MODULE)

ruta_module(bound)
target_link_libraries(ruta_bound
  PUBLIC ruta_problem ruta_evaluation ruta_models
  PRIVATE ruta_routing Eigen3::Eigen Clp::Clp CoinUtils::CoinUtils)
target_compile_options(ruta_bound PRIVATE -fno-semantic-interposition $<$<CONFIG:Release>:-O3>)
