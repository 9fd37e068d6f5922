# What a wheel holds beside the package's Python: the extension, the program and their libraries.
find_program(RUTA_PATCHELF patchelf REQUIRED)
install(TARGETS ruta_python LIBRARY DESTINATION ruta)
install(TARGETS ruta RUNTIME DESTINATION ruta/bin)
install(CODE "set(PATCHELF \"${RUTA_PATCHELF}\")
  set(EXTENSION \"$<TARGET_FILE_NAME:ruta_python>\")")
install(SCRIPT ${CMAKE_CURRENT_LIST_DIR}/BundleLibraries.cmake)
# It comes after the bundling: it uses the system's FlatZinc library, which would bring all of Qt.
install(TARGETS ruta_flatzinc LIBRARY DESTINATION ruta/lib)
