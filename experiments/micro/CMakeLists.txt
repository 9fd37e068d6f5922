find_package(benchmark REQUIRED)

add_executable(ruta_benchmarks benchmarks.cpp)
target_link_libraries(ruta_benchmarks PRIVATE ruta_search benchmark::benchmark_main)
ruta_configure(ruta_benchmarks)
