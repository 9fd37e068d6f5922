find_package(hwy REQUIRED)

ruta_tests(search ruta_search hwy::hwy)
