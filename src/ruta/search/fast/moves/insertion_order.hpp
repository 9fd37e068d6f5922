#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Sorts removed nodes by a rule drawn at random: hard-to-place first, mostly.
void draw_insertion_order(const Network& network, Random& random, std::vector<int>& nodes,
                          bool is_far_first);

}  // namespace ruta
