#pragma once

#include <compare>
#include <cstdint>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// How good a solution is. Lower is better, and the first member counts first.
struct Rank {
  std::int64_t missed = 0;  ///< The weight of the stops left out under Problem::allow_unserved.
  int routes = 0;           ///< 0 unless the fewest are wanted.
  double cost = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the generated comparison with 0 for a pointer.
  auto operator<=>(const Rank&) const = default;
};

/// What leaving out a stop and all its alternatives adds to Rank::missed: its priority counts
/// first, and then the number of stops. It is 0 for a delivery, whose pickup counts for both, and
/// for a stop that a prize makes optional.
std::int64_t weight_of(const Instance& instance, int stop);

std::int64_t missed_weight(const Instance& instance, const Routes& routes);

}  // namespace ruta
