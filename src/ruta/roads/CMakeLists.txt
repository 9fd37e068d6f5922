find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(Threads REQUIRED)
ruta_find_library(httplib httplib.h cpp-httplib libcpp-httplib-dev)

ruta_module(roads)
target_link_libraries(ruta_roads
  PUBLIC ruta_problem
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json httplib::httplib OpenSSL::SSL Threads::Threads)
# The header must lay out its classes as Debian's build of the library does.
target_compile_definitions(ruta_roads PRIVATE
  CPPHTTPLIB_OPENSSL_SUPPORT CPPHTTPLIB_ZLIB_SUPPORT CPPHTTPLIB_BROTLI_SUPPORT)
target_compile_definitions(ruta_roads PRIVATE RUTA_VERSION="${PROJECT_VERSION}")
