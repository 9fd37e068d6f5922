ruta_tests(search ruta_search)
