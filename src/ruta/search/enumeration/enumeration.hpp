#pragma once

#include "ruta/search/run.hpp"

namespace ruta {

/// Solves a problem of a few customers by putting every route that could be part of its best
/// solution to the checker, and declares that optimal. Throws InfeasibleError if there is none.
/// False if the problem is too large or takes too long; the run then has the best that was found.
bool solve_by_enumeration(Run& run);

}  // namespace ruta
