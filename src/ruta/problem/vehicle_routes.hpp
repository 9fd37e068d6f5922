#pragma once

#include <vector>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// A route as a search holds it: on a kind of vehicle, and not yet on a particular one.
struct VehicleRoute : Route {
  int kind = 0;
  /// Where orders may be split: how many of its order's units each stop gets. Empty means all.
  std::vector<Load> units{};

  bool operator==(const VehicleRoute&) const = default;
};
using VehicleRoutes = std::vector<VehicleRoute>;

/// A vehicle of this kind, for asking the checker about a route.
inline int vehicle_of_kind(const Instance& instance, int kind) {
  return instance.fleet().is_numbered() ? instance.fleet().kinds()[kind].vehicles.front() : 0;
}

}  // namespace ruta
