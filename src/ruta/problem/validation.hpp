#pragma once

#include "ruta/problem/problem.hpp"

namespace ruta {

/// Fills in empty ids and demands and clears the matrices' diagonals. Throws InputError if the
/// problem is malformed; one that is merely impossible passes.
Problem validated(Problem problem);

}  // namespace ruta
