include(CMakePackageConfigHelpers)

# docs/library.md promises that these keep working. No other header is installed.
set(stable_headers
  problem/checker.hpp problem/diagnostic.hpp problem/errors.hpp problem/fleet.hpp
  problem/instance.hpp problem/problem.hpp problem/record.hpp problem/roads.hpp
  problem/replanning.hpp problem/solution.hpp problem/violation.hpp
  models/model_options.hpp models/plugin.hpp
  routing/route_options.hpp
  search/options.hpp search/solve.hpp
  io/read.hpp io/write.hpp)

foreach(header IN LISTS stable_headers)
  cmake_path(GET header PARENT_PATH module)
  install(FILES ${PROJECT_BINARY_DIR}/include/${module}/ruta/${header}
    DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ruta/${module})
endforeach()

# Header-only libraries are compiled into the modules, so users of the package need none of them.
foreach(module IN LISTS ruta_library_modules)
  get_target_property(libraries ${module} INTERFACE_LINK_LIBRARIES)
  list(FILTER libraries EXCLUDE REGEX "Eigen|nlohmann_json|nanoflann|NOTFOUND")
  set_target_properties(${module} PROPERTIES INTERFACE_LINK_LIBRARIES "${libraries}")
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ruta)
install(TARGETS ruta_library ruta_plugin ${ruta_library_modules} EXPORT rutaTargets)
install(EXPORT rutaTargets NAMESPACE ruta:: DESTINATION ${package_folder})
write_basic_package_version_file(rutaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/rutaConfig.cmake cmake/FindGecode.cmake cmake/RutaLibraries.cmake
  ${PROJECT_BINARY_DIR}/rutaConfigVersion.cmake DESTINATION ${package_folder})

install(TARGETS ruta)
install(TARGETS ruta_flatzinc LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/ruta)
install(FILES ${PROJECT_BINARY_DIR}/ruta.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY docs/ TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ruta developers")
set(CPACK_PACKAGE_DESCRIPTION
  "A command line and a C++ library that plan routes under capacities, time windows and rules.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only MiniZinc models, and programs and plug-ins built against the library, need these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "minizinc, libgecode-dev, libfmt-dev, coinor-libclp-dev, libzip-dev, libexpat1-dev, libxlsxwriter-dev")
include(CPack)
