find_package(fmt REQUIRED)

ruta_module(problem)
target_link_libraries(ruta_problem PRIVATE fmt::fmt)
