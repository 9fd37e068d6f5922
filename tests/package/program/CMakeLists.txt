cmake_minimum_required(VERSION 3.22)
project(deliveries LANGUAGES CXX)

if(RUTA_URL)
  include(FetchContent)
  FetchContent_Declare(ruta GIT_REPOSITORY ${RUTA_URL} GIT_TAG main)
  FetchContent_MakeAvailable(ruta)
else()
  find_package(ruta 0.1 REQUIRED)
endif()

add_executable(deliveries main.cpp)
target_link_libraries(deliveries PRIVATE ruta::ruta)
