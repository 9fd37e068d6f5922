#pragma once

#include <optional>
#include <span>

#include "ruta/search/fast/strategy/penalty_control.hpp"
#include "ruta/search/fast/strategy/tolerance.hpp"
#include "ruta/search/fast/strategy/workspace.hpp"

namespace ruta {

/// One cooling, from `hot` to `cold`.
struct CoolingSchedule {
  double hot = 0;
  double cold = 0;
  /// It lasts this many shakes if that is set, else until the run's fraction is `until`.
  std::int64_t shakes = 0;
  double until = 1;
  /// The nodes around which to shake. Empty means all.
  std::span<const int> focus;
  /// Return a solution typical of `cold`, to cool further, and not the best seen.
  bool unfinished = false;
  /// The plan is no colder than `hot` already, so a steep rise is an accident: a limit was broken
  /// while its weight was low, and is dear to mend. The annealing then goes back to its best.
  bool resumes = false;
  /// Forget what was seen in the first half, so that the result is not the start again.
  bool ignore_start = false;
  /// End with the first solution that is feasible.
  bool repairs = false;
  /// If set, a Tolerance steers the weights.
  std::optional<CoolingStage> stage;
  /// The plan is feasible, and no shake that breaks a limit is accepted.
  bool stays_feasible = false;
  /// A plan with fewer routes is taken only if it is feasible: the vehicle that it saves would pay
  /// for almost any penalty.
  int fewest_routes = 0;
  /// See FleetTrial.
  bool tries_fewer_routes = false;
  /// A result that does not beat this is of no use, and need not be confirmed.
  std::optional<Rank> wanted_below;
  /// Publish new bests on the way, if they beat this.
  std::optional<Rank> publish_below;
  /// Of the whole plan, if this is a part of one that is balanced.
  std::optional<BalanceLevel> level;
};

/// Anneals the workspace's plan, which serves every node that it must but may break any limit.
/// Returns the best feasible solution that it saw, if any.
std::optional<Candidate> anneal(Workspace& space, PenaltyControl& control,
                                const CoolingSchedule& schedule);

/// The length of a typical leg between customers, by DistanceUnit: the scale of every temperature.
/// Where length adds to the cost of balance, it counts for so much more.
double typical_leg(const Instance& instance, const VehicleRoutes& routes);

/// How hot, in typical legs, an annealing of this length may start: a short one cannot afford to
/// melt the solution it is given.
double affordable_heat(double shakes_per_node);

}  // namespace ruta
