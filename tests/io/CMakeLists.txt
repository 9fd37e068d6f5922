find_package(nlohmann_json REQUIRED)

ruta_tests(io ruta_io libzip::libzip nlohmann_json::nlohmann_json)
