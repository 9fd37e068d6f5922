#pragma once

#include <cstdint>
#include <optional>
#include <unordered_set>
#include <vector>

#include "ruta/search/fast/strategy/route_selection.hpp"
#include "ruta/search/fast/strategy/workspace.hpp"

namespace ruta {

/// Selective route exchange (Nagata and Kobayashi 2010): one parent takes a few neighbouring routes
/// of the other in place of those most like them.
class Crossover {
 public:
  explicit Crossover(Workspace& space) : space_(space), plan_(space.plan) {}

  /// The plan must have been assigned the receiver. Commits a selection that has not been
  /// tried, perhaps with penalties, and returns the nodes of the routes that neither parent has. If
  /// there is none, or it cannot be taken, it returns no nodes and leaves the plan as it was.
  std::vector<int> cross(const VehicleRoutes& receiver, const VehicleRoutes& donor);
  /// False if the last cross() found the parents so alike that it had used each selection before.
  [[nodiscard]] bool saw_new_selection() const { return saw_new_selection_; }

 private:
  std::optional<RouteSelection> select(const VehicleRoutes& receiver, const VehicleRoutes& donor);
  bool take(const RouteSelection& selection, const VehicleRoutes& receiver,
            const VehicleRoutes& donor);
  void make_way(const RouteSelection& selection, const VehicleRoutes& receiver);
  void orphan_uneven_orders();
  bool free_vehicle(const VehicleRoute& nodes);
  [[nodiscard]] std::vector<int> nodes_of_new_routes() const;

  Workspace& space_;
  Plan& plan_;
  std::unordered_set<std::uint64_t> used_;  ///< The signatures of the selections committed so far.
  bool saw_new_selection_ = false;
  Ruin orphans_;
  std::vector<std::uint64_t>
      donated_;  ///< The versions of the routes that are as the donor had them.
};

}  // namespace ruta
