ruta_tests(routing ruta_routing)
