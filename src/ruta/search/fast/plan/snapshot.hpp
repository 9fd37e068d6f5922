#pragma once

#include <cstdint>
#include <vector>

#include "ruta/search/fast/plan/plan.hpp"

namespace ruta {

/// A copy of a plan's routes that is brought up to date by copying only those that changed.
class Snapshot {
 public:
  /// Writes route k to routes[first + k], as name(node) for each node. Between calls, nothing else
  /// may change them.
  template <class Name>
  void update(const Plan& plan, VehicleRoutes& routes, std::size_t first, const Name& name) {
    routes.resize(first + plan.slots());
    versions_.resize(plan.slots());
    for (int route = 1; route < plan.slots(); ++route) {
      if (versions_[route] == plan.version(route)) continue;
      versions_[route] = plan.version(route);
      VehicleRoute& copy = routes[first + route];
      copy.clear();
      copy.units.clear();
      copy.kind = plan.kind(route);
      for (int node = plan.vehicle(route).first; !plan.is_depot(node); node = plan[node].after) {
        copy.push_back(name(node));
        if (plan.network().has_splits()) copy.units.push_back(plan.units(node));
      }
    }
  }

 private:
  std::vector<std::uint64_t> versions_;
};

}  // namespace ruta
