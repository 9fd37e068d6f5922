#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "ruta/search/fast/plan.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Chooses a few trips near `seed`, after Christiaens and Vanden Berghe (2020), and calls
/// remove(node, longest) to take a string of adjacent nodes around one node of each. Nodes whose
/// trip_of(node) is `absent` are passed over. `scale` multiplies the usual size of a removal.
template <class TripOf, class Remove>
void for_each_string(const Network& network, int trips, Random& random, int seed, double scale,
                     const TripOf& trip_of, int absent, const Remove& remove) {
  constexpr double mean_removed = 8;
  constexpr double longest_string = 8;
  const double mean_stops = static_cast<double>(network.size() - 1) / std::max(1, trips);
  const double longest = std::min(scale * longest_string, mean_stops);
  // Emptying a small problem would only ever rebuild its few greedy solutions.
  const double wanted = std::min(scale * mean_removed, network.size() / 2.0);
  const double most_strings = std::max(2.0, 4 * wanted / (1 + longest) - 1);
  int strings = 1 + static_cast<int>(random.unit() * most_strings);

  std::uint64_t ruined = 0;  // By trip modulo 64: a clash only passes over a trip.
  const auto ruin = [&](int node) {
    const int trip = trip_of(node);
    if (trip == absent || ((ruined >> (trip & 63)) & 1) != 0) return;
    ruined |= std::uint64_t{1} << (trip & 63);
    remove(node, static_cast<int>(longest + random.unit()));
    --strings;
  };
  ruin(seed);
  for (const int node : network.neighbours(seed)) {
    if (strings == 0) break;
    ruin(node);
  }
}

/// Removes such strings, and with them their companions. Appends them all to `removed`.
void remove_strings(const Network& network, Plan& plan, Random& random, int seed,
                    std::vector<int>& removed);

}  // namespace ruta
