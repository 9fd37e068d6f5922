#pragma once

#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Splits routes into at most `parts` groups of neighbours, of about as many stops each, by
/// halving. It needs distances only, so it serves matrices too.
std::vector<Routes> partition(const Instance& instance, Routes routes, int parts, Random& random);

}  // namespace ruta
