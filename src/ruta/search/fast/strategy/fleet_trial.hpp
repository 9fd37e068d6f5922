#pragma once

#include <optional>

#include "ruta/search/fast/strategy/penalty_control.hpp"
#include "ruta/search/fast/strategy/workspace.hpp"

namespace ruta {

/// What a route does for the cost of using its vehicle; `unlimited` if dissolving it would save
/// nothing, or is not allowed.
double stops_for_money(const Network& network, int kind, int stops);

/// Whether one vehicle of these routes is a good part of their cost, before it has driven at all.
bool is_vehicle_dear(const Network& network, const Candidate& solution);

/// Tries, in the first half of an annealing, to do with fewer vehicles. No shake can dissolve a
/// long route and mend the others, which may take thousands. So a route is dissolved at any
/// penalty, and the plan is held to the rest. If it does not become feasible, the plan and the
/// penalty weights go back to what they were. Where overtime or balance would pay for one more
/// vehicle, a route is added instead.
class FleetTrial {
 public:
  /// No plan has fewer than `fewest_routes`.
  FleetTrial(Workspace& space, PenaltyControl& control, int fewest_routes);

  /// Between shakes. It may change the plan, and then commits it.
  void advance(double progress);
  /// The share of the annealing that went on a trial that failed.
  [[nodiscard]] double lost() const { return lost_; }

 private:
  struct Fallback {
    VehicleRoutes routes;
    int fleet;
    PenaltyControl control;
  };

  [[nodiscard]] int least_useful_route() const;
  [[nodiscard]] bool others_have_time_for(int route) const;
  [[nodiscard]] double likely_change(int kind, int routes_added) const;
  bool add_route();
  bool dissolve();
  void judge(double progress, const Fallback& fallback);

  Workspace& space_;
  Plan& plan_;
  PenaltyControl& control_;
  int fleet_;
  int fewest_routes_;
  bool is_over_ = false;
  bool has_added_ = false;
  bool has_dissolved_ = false;
  std::optional<Fallback> fallback_;  ///< Set while a trial is on.
  double began_ = 0;                  ///< The progress when the last trial began or ended.
  double lost_ = 0;
  double value_before_ = unlimited;  ///< The last trial.
  double first_violation_ = 0;
  double least_violation_ = 0;
};

}  // namespace ruta
