find_package(fmt REQUIRED)

ruta_module(system)
target_link_libraries(ruta_system PRIVATE ruta_problem fmt::fmt)
