#pragma once

#include "ruta/search/fast/moves/insertion.hpp"
#include "ruta/search/fast/moves/string_removal.hpp"

namespace ruta {

/// Changes which vehicles a plan uses. Insertion alone never pays for a larger vehicle or saves a
/// fixed cost, so these open a shake, and are judged once its reinsertion is done.
class FleetMoves {
 public:
  explicit FleetMoves(Toolkit& tools)
      : plan_(tools.plan), network_(tools.network), random_(tools.random) {}

  /// Around a served customer, makes one change at random: its route gets another kind of vehicle,
  /// trades kinds with another, or is dissolved, or the customer opens a route.
  void change(int node, Ruin& ruin);
  /// Gives each route touched since the last commit the spare kind that suits it best.
  void refit_touched();
  /// One of those whose depots are near the node.
  int draw_kind(int node);

 private:
  void change_kind(int node, Ruin& ruin);
  [[nodiscard]] int route_to_trade_with(int node);
  void dissolve(int route, Ruin& ruin);
  void shed_overload(int route, int near, Ruin& ruin);
  void open_route(int node, Ruin& ruin);
  [[nodiscard]] int neighbouring_route(int node);
  [[nodiscard]] double estimate(int route, int kind);
  [[nodiscard]] bool is_free(int route) const {
    return network_.kind(plan_.kind(route)).locked.empty();
  }

  Plan& plan_;
  const Network& network_;
  Random& random_;
};

}  // namespace ruta
