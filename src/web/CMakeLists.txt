# The program carries the page, with Leaflet and the samples.
find_path(RUTA_LEAFLET_DIR leaflet.min.js PATHS /usr/share/javascript/leaflet REQUIRED)

file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.html *.css *.js *.svg)
list(TRANSFORM names PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE files)
foreach(name leaflet.min.js leaflet.css)
  list(APPEND names leaflet/${name})
  list(APPEND files ${RUTA_LEAFLET_DIR}/${name})
endforeach()
foreach(name grocer-stops.csv grocer-vehicles.csv mixed-stops.csv mixed-vehicles.csv)
  list(APPEND names samples/${name})
  list(APPEND files ${PROJECT_SOURCE_DIR}/data/${name})
endforeach()

set(script ${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake)
add_custom_command(OUTPUT assets.cpp DEPENDS ${files} ${script} VERBATIM
  COMMAND ${CMAKE_COMMAND} "-DNAMES=${names}" "-DFILES=${files}" -DOUTPUT=assets.cpp -P ${script})

set(root ${PROJECT_BINARY_DIR}/include/web)
configure_file(assets.hpp ${root}/ruta/web/assets.hpp COPYONLY)
add_library(ruta_web STATIC assets.cpp)
target_include_directories(ruta_web PUBLIC ${root})
target_compile_features(ruta_web PUBLIC cxx_std_20)
set_target_properties(ruta_web PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF
  EXPORT_COMPILE_COMMANDS OFF)
