ruta_tests(problem)
