#pragma once

#include <vector>

#include "ruta/search/fast/strategy/penalty_control.hpp"
#include "ruta/search/fast/strategy/workspace.hpp"

namespace ruta {

/// The part of a whole cooling that one annealing covers.
struct CoolingStage {
  double from = 0;
  double to = 1;
};

/// Steers the penalty weights of a plan with many routes. Weights that made all of them feasible at
/// once would be walls to each. So a share of the routes may break each limit, and that share falls
/// to nothing as the plan cools.
///
/// Room on a vehicle is worth more the further it drives, so in a plan that is not limited each
/// route's overload is also graded by its length.
class Tolerance {
 public:
  /// For a cooling of so many shakes for each stop.
  static bool suits(Worker& worker, const VehicleRoutes& routes, double shakes_per_stop);

  Tolerance(Workspace& space, PenaltyControl& control, CoolingStage stage);

  /// Between shakes, at this progress of the annealing. It sets the plan's weights.
  void advance(double progress, std::int64_t shakes, bool has_feasible_plan);
  /// Now and then a node of a route that breaks a limit, and else 0.
  int draw_seed();
  /// Before a shake is judged. The moves went by the old grades, under which a short route could
  /// take on far stops and be overloaded for nothing. Returns whether any grade rose.
  bool regrade_touched();
  /// Before a shake is committed.
  void note_touched();

 private:
  void steer(double before);
  [[nodiscard]] ByLimit<double> breaches() const;
  void grade_all();
  void press(int route);
  void hold_overload_above_cost();
  [[nodiscard]] double mean_length() const;
  [[nodiscard]] int grade_of(int route) const;
  [[nodiscard]] bool breaks_any(int route) const;
  void note(int route);

  Workspace& space_;
  Plan& plan_;
  PenaltyControl& control_;
  CoolingStage stage_;
  bool grades_;
  double progress_;  ///< Of the whole cooling, when the weights were last steered.
  std::int64_t next_look_ = 0;
  std::vector<int> suspects_;  ///< All routes that break a limit, and some that no longer do.
  std::vector<char> is_suspect_;
};

}  // namespace ruta
