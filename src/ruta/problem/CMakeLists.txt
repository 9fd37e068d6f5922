find_package(fmt REQUIRED)

ruta_module(problem)
target_link_libraries(ruta_problem PRIVATE fmt::fmt)
ruta_inner_loops(ruta_problem)
