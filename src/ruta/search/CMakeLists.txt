find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nanoflann REQUIRED)
find_package(Threads REQUIRED)

ruta_module(search)
target_link_libraries(ruta_search
  PUBLIC ruta_problem ruta_models ruta_routing
  PRIVATE fmt::fmt hwy::hwy Threads::Threads $<BUILD_INTERFACE:nanoflann::nanoflann>)
target_compile_definitions(ruta_search PRIVATE RUTA_VERSION="${PROJECT_VERSION}")

# Highway compiles this file once for each instruction set. Fused multiply-adds, which only some of
# them have, would make the routes depend on the processor; and its table look-ups are quickest
# as they are written.
set_source_files_properties(fast/leg_scan.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-ffp-contract=off;-fno-tree-vectorize")

# Position-independent code otherwise may not inline one of its own functions into another.
target_compile_options(ruta_search PRIVATE -fno-semantic-interposition)
