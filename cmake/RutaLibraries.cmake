# Finds a C library that comes with no usable CMake package, as the target NAME::NAME.
function(ruta_find_library name header library debian_package)
  if(TARGET ${name}::${name})
    return()
  endif()
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${ARGN})
  find_library(${name}_LIBRARY ${library})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    message(FATAL_ERROR "ruta needs ${name}. On Debian or Ubuntu: sudo apt install ${debian_package}")
  endif()
  add_library(${name}::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(${name}::${name} PROPERTIES
    IMPORTED_LOCATION ${${name}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()

ruta_find_library(libzip zip.h zip libzip-dev)
ruta_find_library(Expat expat.h expat libexpat1-dev)
ruta_find_library(xlsxwriter xlsxwriter.h xlsxwriter libxlsxwriter-dev)
