#pragma once

#include <optional>

#include "ruta/models/capacity_model.hpp"
#include "ruta/search/options.hpp"
#include "ruta/search/paper/moves.hpp"
#include "ruta/search/paper/set_memo.hpp"

namespace ruta::paper {

/// New contents for two of a solution's routes.
struct Change {
  std::array<int, 2> slots{};
  RoutePair routes;

  void apply_to(Routes& solution) const {
    solution[slots[0]] = routes[0];
    solution[slots[1]] = routes[1];
  }
};

/// Says who may ride with whom, asking Gecode as much as `cp_check` and `cp_scope` direct. Every
/// setting gives the same verdicts.
class Referee {
 public:
  Referee(const Instance& instance, const Options& options, CapacityModel& model,
          Effort effort = {});

  /// Whether the two new routes meet every constraint that concerns one vehicle at a time. The
  /// verdict holds whatever becomes of the solution's other routes.
  bool admits(const Routes& solution, const Change& change);
  /// The same for every route.
  bool admits(const Routes& solution);
  /// Whether what concerns all routes at once allows the change too: side constraints, and
  /// finding each route a vehicle of a mixed fleet.
  bool admits_together(const Routes& solution, const Change& change);
  bool admits_together(const Routes& solution);

  /// Whether admits_route() may be asked, and a route that it refuses stays refused with more
  /// stops.
  [[nodiscard]] bool refusals_are_hereditary() const { return hereditary_; }
  bool admits_route(const Route& route);

  // These have Gecode confirm what arithmetic decided, and throw std::logic_error if it does not.
  void confirm_accepted(const Routes& solution, const Change& change);
  void confirm_accepted(const Routes& solution);
  void confirm_incumbent(const Routes& solution);

 private:
  [[nodiscard]] bool fits(const Route& route) const;
  bool admits_whole(const Routes& solution, const Change& change);
  void confirm(const Routes& solution);

  const Instance& instance_;
  CapacityModel& model_;
  Effort effort_;
  CpCheck check_;
  CpScope scope_;
  bool has_rules_;
  bool in_doubt_;  ///< Loads were rounded.
  bool ties_routes_;
  bool asks_about_whole_;
  bool hereditary_;
  std::vector<double> capacity_;  ///< The largest of any vehicle, by dimension.
  SetMemo<std::optional<bool>> verdicts_;
  Routes changed_;
};

}  // namespace ruta::paper
