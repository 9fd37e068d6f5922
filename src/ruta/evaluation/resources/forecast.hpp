#pragma once

#include <span>
#include <vector>

#include "ruta/evaluation/network/shifts.hpp"
#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// On a long route, the quick bounds miss far more of traffic and breaks than one move changes, so
/// they would rule nothing out. This remembers what they missed of each route in hand, and expects
/// as much of a route that is made from it. It is a guess, which only ever rejects a move.
class Forecast {
 public:
  /// Shorter routes are walked without a guess.
  static constexpr int fewest_stops = 12;

  explicit Forecast(const Network& network) : network_(network), missed_(network.size()) {}

  void note(std::span<const int> nodes, const ShiftFinding& bound, const ShiftFinding& walked);
  [[nodiscard]] ShiftFinding of(const Splice& splice, ShiftFinding bound) const;

 private:
  struct Missed {
    double cost = 0;
    double duration = 0;
    double excess = 0;
    double out_of = 1;  ///< The bound on its duration.
  };

  const Network& network_;
  std::vector<Missed> missed_;  ///< By node, of its route.
};

}  // namespace ruta
