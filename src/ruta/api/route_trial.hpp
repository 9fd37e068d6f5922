#pragma once

#include <functional>
#include <map>

#include "ruta/api/assessment.hpp"

namespace ruta::api {

/// A vehicle, and the parts of split orders that it has.
struct Carrier {
  /// For a route that has its stops in their order. An order of which it has no part is whole.
  [[nodiscard]] RouteAmounts amounts_along(const Instance& instance, const Route& route) const;

  int vehicle = 0;
  std::multimap<int, std::vector<double>> parts;  ///< By stop.
};

/// The violations of `after` that `before` has not, or has less of.
std::vector<Fault> new_faults(const Instance& instance, const Carrier& carrier, const Route& before,
                              const Route& after);

/// Tries a stop, or a shipment's two ends, at the places of a route that lacks them. `judge` may
/// add the obstacles and the cost that the route alone does not show; `adds_cost` says whether it
/// may add a cost. The offer's cost is counted from `cost_before`.
Offer best_offer(const Instance& instance, const Carrier& carrier, const Route& route,
                 double cost_before, const Route& ends, const std::function<void(Offer&)>& judge,
                 bool adds_cost);

}  // namespace ruta::api
