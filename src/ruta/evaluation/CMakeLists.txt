find_package(Boost REQUIRED CONFIG)
find_package(nanoflann REQUIRED)

ruta_module(evaluation)
target_link_libraries(ruta_evaluation
  PUBLIC ruta_problem
  PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nanoflann::nanoflann>)
ruta_inner_loops(ruta_evaluation)
# Packing a segment's members into vectors stalls the loads that follow.
target_compile_options(ruta_evaluation PRIVATE -fno-tree-slp-vectorize)
