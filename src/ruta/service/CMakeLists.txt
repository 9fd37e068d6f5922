find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
ruta_find_library(microhttpd microhttpd.h microhttpd libmicrohttpd-dev)

ruta_module(service)
target_link_libraries(ruta_service
  PUBLIC ruta_api
  PRIVATE ruta_system ruta_web nlohmann_json::nlohmann_json microhttpd::microhttpd OpenSSL::Crypto
          SQLite::SQLite3 Threads::Threads)
target_compile_definitions(ruta_service PRIVATE RUTA_VERSION="${PROJECT_VERSION}")

file(READ answers.json ANSWERS_JSON)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS answers.json)
file(CONFIGURE OUTPUT generated/answer_schemas.hpp @ONLY CONTENT [[
#pragma once
inline constexpr const char* answer_schemas = R"json(@ANSWERS_JSON@)json";
]])
target_include_directories(ruta_service PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
