#pragma once

#include "ruta/problem/instance.hpp"

namespace ruta {

/// Throws InfeasibleError, saying why, if counting or shortest paths prove that there is no
/// solution. Passing proves nothing.
void reject_if_impossible(const Instance& instance);

}  // namespace ruta
