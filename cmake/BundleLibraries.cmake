# An install script: copies the shared libraries into the package, under names of their own, so that
# they never stand in for another package's BLAS or OpenSSL.
#
# auditwheel would do this, but `pip install` from source does not run it, and it would rename
# Gecode too. A plug-in must find ruta's Gecode by its usual name, or there would be two.
cmake_policy(VERSION 3.22)
set(package $ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/ruta)

file(GET_RUNTIME_DEPENDENCIES RESOLVED_DEPENDENCIES_VAR libraries
  EXECUTABLES ${package}/bin/ruta MODULES ${package}/${EXTENSION}
  PRE_EXCLUDE_REGEXES "^(ld-linux|lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+|z)\\.so)")

function(patch file)
  execute_process(COMMAND ${PATCHELF} ${ARGN} ${file} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# Most of the licences ask that their text goes with each copy. Debian and Ubuntu keep it by package.
function(copy_licence library)
  cmake_path(GET library FILENAME name)
  execute_process(COMMAND dpkg-query --search "*/${name}" OUTPUT_VARIABLE owners ERROR_QUIET)
  string(REGEX MATCH "^[^:, ]+" owner "${owners}")
  if(EXISTS /usr/share/doc/${owner}/copyright)
    file(COPY_FILE /usr/share/doc/${owner}/copyright ${package}/licences/${name}.txt)
  else()
    message(WARNING "Found no licence for ${name}: add it before you pass this wheel on")
  endif()
endfunction()

file(MAKE_DIRECTORY ${package}/lib ${package}/licences)
# The packages' own notices refer to these.
file(GLOB common_licences /usr/share/common-licenses/*)
file(COPY ${common_licences} DESTINATION ${package}/licences/common-licenses)
copy_licence(leaflet.min.js) # The program carries it for its page.
set(renamings "")
foreach(library IN LISTS libraries)
  cmake_path(GET library FILENAME name)
  set(own_name ${name})
  if(NOT name MATCHES "^libgecode")
    set(own_name ruta-${name})
    list(APPEND renamings --replace-needed ${name} ${own_name})
  endif()
  file(REAL_PATH ${library} original)
  file(COPY_FILE ${original} ${package}/lib/${own_name})
  patch(${package}/lib/${own_name} --set-soname ${own_name})
  copy_licence(${library})
endforeach()

function(link_to_copies file path)
  patch(${file} ${renamings})
  patch(${file} --force-rpath --set-rpath "$ORIGIN${path}")
endfunction()

file(GLOB copies ${package}/lib/*)
foreach(copy IN LISTS copies)
  link_to_copies(${copy} "")
endforeach()
link_to_copies(${package}/${EXTENSION} /lib)
link_to_copies(${package}/bin/ruta /../lib)
