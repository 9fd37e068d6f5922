find_package(Boost REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(nanoflann REQUIRED)
find_package(Threads REQUIRED)

ruta_module(search)
target_link_libraries(ruta_search
  PUBLIC ruta_problem ruta_models ruta_routing
  PRIVATE ruta_bound fmt::fmt Threads::Threads
          $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nanoflann::nanoflann>)
target_compile_definitions(ruta_search PRIVATE RUTA_VERSION="${PROJECT_VERSION}")

# Fused multiply-adds, which only some processors have, would make the routes depend on them.
target_compile_options(ruta_search PRIVATE -ffp-contract=off)

# Position-independent code otherwise may not inline one of its own functions into another.
target_compile_options(ruta_search PRIVATE -fno-semantic-interposition)

# Unrolling and unswitching make the moves about 5% quicker.
target_compile_options(ruta_search PRIVATE $<$<CONFIG:Release>:-O3>)
