#pragma once

#include <vector>

#include "ruta/search/fast/plan.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Removes one string of adjacent nodes from each of a few trips near `seed`, after Christiaens
/// and Vanden Berghe (2020), and with them their companions. Appends them all to `removed`.
void remove_strings(const Network& network, Plan& plan, Random& random, int seed,
                    std::vector<int>& removed);

}  // namespace ruta
