#pragma once

#include <map>
#include <optional>

#include "ruta/search/enumeration/cheapest_routes.hpp"
#include "ruta/search/fast/strategy/worker.hpp"

namespace ruta {

/// Puts allocations to the side constraints. Where those see order or times, a route's cheapest
/// order is only one to try.
class SideOrders {
 public:
  struct Admitted {
    VehicleRoutes routes;
    double extra = 0;  ///< What the side constraints, and any dearer orders, add to the cost.
  };

  explicit SideOrders(Worker& worker);

  /// The best that these routes come to in any order, if that adds less than `room`. Each must be
  /// in its cheapest order.
  std::optional<Admitted> best_of(const VehicleRoutes& routes, double room);
  /// False once some order has been passed over for lack of time.
  [[nodiscard]] bool is_complete() const { return is_complete_; }

 private:
  /// The feasible ones, the cheapest first.
  const std::vector<PricedRoute>& orders_of(const VehicleRoute& cheapest);
  void try_orders(VehicleRoutes& routes, std::size_t next, double extra);
  void judge(const VehicleRoutes& routes, double extra);

  Worker& worker_;
  SideConstraints& side_;
  std::map<std::pair<int, Route>, std::vector<PricedRoute>> orders_;
  std::int64_t steps_left_;
  bool is_complete_ = true;
  std::optional<Admitted> best_;  // These two are of the allocation in hand.
  double room_ = 0;
};

}  // namespace ruta
