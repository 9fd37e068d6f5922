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

/// Overlooks about one good position in a hundred, so that greedy reinsertion does not always
/// rebuild the same routes.
class Blinker {
 public:
  explicit Blinker(Random& random) : random_(random) {}

  bool blinks() {
    if (--countdown_ > 0) return false;
    countdown_ = 1 + random_.below(2 * period);
    return enabled_;
  }

  void enable(bool enabled) { enabled_ = enabled; }

 private:
  static constexpr int period = 100;
  Random& random_;
  int countdown_ = period;
  bool enabled_ = true;
};

}  // namespace ruta
