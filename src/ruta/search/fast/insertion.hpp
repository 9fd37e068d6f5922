#pragma once

#include <algorithm>
#include <cmath>

#include "ruta/search/fast/plan.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// A price of excess that no saving in distance can pay, and a cost that only such excess passes.
inline constexpr double prohibitive_price = 1e30;
inline constexpr double any_distance = 1e25;

/// The cheapest place found so far for a node, or for a shipment's two nodes.
struct Insertion {
  double cost = any_distance;  ///< The detour plus the price of the added excess.
  int trip = Plan::unserved;
  int position = 0;
  int delivery_position = 0;  ///< In the trip as it is before the pickup goes in.

  [[nodiscard]] bool found() const { return trip != Plan::unserved; }
};

/// Overlooks about one good position in a hundred, and more in a small problem, so that greedy
/// reinsertion does not always rebuild the same routes.
class Blinker {
 public:
  Blinker(Random& random, int nodes) : random_(random), period_(std::min(100, 2 * nodes)) {}

  bool blinks() {
    if (--countdown_ > 0) return false;
    countdown_ = 1 + random_.below(2 * period_);
    return enabled_;
  }

  void enable(bool enabled) { enabled_ = enabled; }

 private:
  Random& random_;
  int period_;
  int countdown_ = period_;
  bool enabled_ = true;
};

}  // namespace ruta
