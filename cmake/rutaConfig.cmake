include(CMakeFindDependencyMacro)

find_dependency(fmt)
find_dependency(Iconv)
find_dependency(Threads)

list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_dependency(Gecode)
include(RutaLibraries)
list(POP_FRONT CMAKE_MODULE_PATH)

include(${CMAKE_CURRENT_LIST_DIR}/rutaTargets.cmake)
