# Finds Gecode and defines Gecode::Libraries: the parts that ruta and its plug-ins use.
# Gecode 6.4 has a CMake package of its own; Debian's 6.2 has none. Set Gecode_ROOT for a prefix.
include(FindPackageHandleStandardArgs)

set(_gecode_parts minimodel search int kernel support)

find_package(Gecode CONFIG QUIET)
if(Gecode_FOUND AND TARGET Gecode::gecodekernel)
  list(TRANSFORM _gecode_parts PREPEND Gecode::gecode OUTPUT_VARIABLE _gecode_libraries)
  set(_gecode_includes "")
  find_package_handle_standard_args(Gecode CONFIG_MODE)
else()
  find_path(Gecode_INCLUDE_DIR gecode/kernel.hh)
  set(_gecode_includes ${Gecode_INCLUDE_DIR})
  set(_gecode_required Gecode_INCLUDE_DIR)
  set(_gecode_libraries "")
  foreach(_gecode_part IN LISTS _gecode_parts)
    find_library(Gecode_${_gecode_part}_LIBRARY gecode${_gecode_part})
    list(APPEND _gecode_required Gecode_${_gecode_part}_LIBRARY)
    list(APPEND _gecode_libraries ${Gecode_${_gecode_part}_LIBRARY})
  endforeach()
  mark_as_advanced(${_gecode_required})
  find_package_handle_standard_args(Gecode REQUIRED_VARS ${_gecode_required}
    REASON_FAILURE_MESSAGE "On Debian and Ubuntu, install libgecode-dev.")
endif()

if(Gecode_FOUND AND NOT TARGET Gecode::Libraries)
  add_library(Gecode::Libraries INTERFACE IMPORTED)
  set_target_properties(Gecode::Libraries PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${_gecode_includes}"
    INTERFACE_LINK_LIBRARIES "${_gecode_libraries}")
endif()
