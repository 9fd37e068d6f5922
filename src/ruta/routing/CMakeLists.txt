find_package(Eigen3 REQUIRED NO_MODULE)

ruta_module(routing)
target_link_libraries(ruta_routing PUBLIC ruta_problem PRIVATE Eigen3::Eigen)
