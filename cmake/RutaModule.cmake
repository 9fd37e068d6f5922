include(GNUInstallDirs)

# The language level and warnings of every target in the project.
function(ruta_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  if(RUTA_STRICT)
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
      -Wnon-virtual-dtor -Woverloaded-virtual -Wno-missing-field-initializers -Werror
      # A unity build includes each source, which GCC then mistakes for a header.
      $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
      # GCC 12's optimiser raises false alarms in std::string and in Gecode.
      "$<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Release>>:-Wno-restrict;-Wno-stringop-overflow>")
  endif()
endfunction()

# Makes the current folder the library ruta_NAME, whose headers are "ruta/NAME/...".
# Each module has an include root of its own, so only the targets that link it can include it.
function(ruta_module name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root}/ruta)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/ruta/${name} SYMBOLIC)
  add_library(ruta_${name} STATIC ${sources})
  target_include_directories(ruta_${name} PUBLIC
    $<BUILD_INTERFACE:${root}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  ruta_configure(ruta_${name})
endfunction()

# For the modules in which the search spends its time.
function(ruta_inner_loops target)
  target_compile_options(${target} PRIVATE
    # Fused multiply-adds, which only some processors have, would make the routes depend on them.
    -ffp-contract=off
    # Position-independent code otherwise may not inline one of its own functions into another.
    -fno-semantic-interposition
    # A square root that may set errno is a call, which keeps its result out of registers.
    -fno-math-errno
    # Unrolling and unswitching make the moves about 5% quicker.
    $<$<CONFIG:Release>:-O3>)
endfunction()
