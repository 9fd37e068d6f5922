#pragma once

#include "ruta/search/run.hpp"

namespace ruta {

/// The `fast` preset. Leaves its best solution, if it finds any, in the run.
void search_fast(Run& run);

}  // namespace ruta
