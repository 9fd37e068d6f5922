#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ruta/problem/fleet.hpp"
#include "ruta/problem/problem.hpp"
#include "ruta/problem/solution.hpp"

namespace ruta {

// Scaled to whole numbers, so that sums and comparisons are exact.
using Cost = std::int64_t;
using Load = std::int64_t;
using Time = std::int64_t;

/// Stands for "no limit". Any sum over a solution is far below it, and two of it do not overflow.
inline constexpr std::int64_t no_limit = std::int64_t{1} << 61;

struct History;

/// One drive, in the user's units. A closed leg is `unlimited` in both.
struct Leg {
  double distance = 0;
  double time = 0;
};

/// A validated problem, scaled to integers. What cannot be scaled exactly is rounded to the safe
/// side, so a route that is feasible here is feasible in the user's units. A leg that dwarfs the
/// others, as 1e15 does, is cut down to a ceiling, so that it does not coarsen them.
class Instance {
 public:
  /// Throws InputError, naming the stop or the value at fault.
  explicit Instance(Problem problem);

  /// The problem as given, with empty ids and demands filled in.
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] int size() const { return static_cast<int>(problem_.stops.size()); }
  [[nodiscard]] int depot() const { return problem_.depot; }
  [[nodiscard]] const std::vector<int>& customers() const { return customers_; }
  /// False for a depot, and for a position that the problem lacks.
  [[nodiscard]] bool is_customer(int stop) const {
    return stop >= 0 && stop < size() && !problem_.stops[stop].is_depot;
  }
  [[nodiscard]] const std::string& id(int stop) const { return problem_.stops[stop].id; }
  [[nodiscard]] bool has_locations() const { return has_locations_; }

  [[nodiscard]] const Fleet& fleet() const { return fleet_; }
  [[nodiscard]] bool has_reloads() const { return has_reloads_; }
  /// Whether every route is a trip from depot() and back, or open, and costs its length.
  [[nodiscard]] bool costs_length() const { return costs_length_; }
  /// Whether some orders of a set of stops may be too long or too late.
  [[nodiscard]] bool is_order_limited() const { return is_order_limited_; }

  /// The stops of the customer's group, or that customer alone. A pickup stands for its shipment.
  [[nodiscard]] std::span<const int> alternatives(int stop) const;
  /// Whether prizes let it be left out, and all its alternatives.
  [[nodiscard]] bool is_optional(int stop) const;
  /// Whether it is in a locked route, or is the delivery of a pickup that is.
  [[nodiscard]] bool is_locked(int stop) const { return !locked_.empty() && locked_[stop]; }
  /// Those that every solution serves.
  [[nodiscard]] std::vector<int> required_customers() const;
  /// Whether Problem::collections forbids going straight from the one to the other.
  [[nodiscard]] bool breaks_order_of_collections(int from, int to) const;

  /// The problem's rules, and those that Stop::after implies.
  [[nodiscard]] const std::vector<Rule>& rules() const { return rules_; }

  /// For each unit of time after the customer's last window has closed.
  [[nodiscard]] double late_cost(int stop) const;
  /// The latest that its service may begin. A stop that is done has no such limit.
  [[nodiscard]] double deadline(int stop) const;
  /// Of the shipment that has an end at the stop; `unlimited` if there is none.
  [[nodiscard]] double max_ride(int stop) const;
  /// Whether it was served before Problem::now.
  [[nodiscard]] bool is_done(int stop) const { return !done_.empty() && done_[stop]; }
  /// Null unless the kind's vehicle has left by Problem::now.
  [[nodiscard]] const History* history(int kind) const {
    return histories_.empty() ? nullptr : histories_[kind].get();
  }
  /// Whether timing a route takes a Walk: there are late costs, traffic, rests, longest rides, or
  /// vehicles that are under way.
  [[nodiscard]] bool is_walked() const { return is_walked_; }
  /// The least factor of Problem::traffic, or 1. Times of legs below are the least at any hour.
  [[nodiscard]] double least_congestion() const { return least_congestion_; }

  [[nodiscard]] bool has_splits() const { return !units_.empty(); }
  /// In how many parts the stop's order may be served at most.
  [[nodiscard]] Load units(int stop) const { return units_.empty() ? 1 : units_[stop]; }

  [[nodiscard]] bool balances(Balance::Measure measure) const {
    return problem_.balance && problem_.balance->measure == measure;
  }
  /// The given one, or the default; 0 without Problem::balance.
  [[nodiscard]] double balance_weight() const { return balance_weight_; }

  // From here to true_length(), for the problem's own vehicle: from depot(), on its own matrices.

  /// Computed on each call, so hot loops keep a table. With open routes the way back costs 0.
  /// A closed leg costs distance_bound().
  [[nodiscard]] Cost distance(int from, int to) const;
  [[nodiscard]] Cost length(std::span<const int> route) const;
  /// False for one-way matrices and for open routes.
  [[nodiscard]] bool symmetric() const { return symmetric_; }
  /// No distance is greater.
  [[nodiscard]] Cost distance_bound() const { return distance_bound_; }
  /// No open leg is longer.
  [[nodiscard]] Cost longest_leg() const { return longest_leg_; }
  /// Nor is any longer than this, but for those that dwarf the others.
  [[nodiscard]] Cost ordinary_bound() const { return ordinary_bound_; }
  /// False if some were rounded up, or cut down to the ceiling.
  [[nodiscard]] bool distances_are_exact() const { return distances_are_exact_; }
  /// Whether no vehicle may drive straight from the one to the other.
  [[nodiscard]] bool is_closed(int from, int to) const;
  [[nodiscard]] bool has_closed_legs() const { return has_closed_legs_; }
  /// Scaled cost per unit of the user's.
  [[nodiscard]] double cost_scale() const { return cost_scale_; }

  /// In the user's units, with no scaling error. A closed leg is `unlimited`.
  [[nodiscard]] double true_distance(int from, int to) const;
  [[nodiscard]] double true_travel_time(int from, int to) const;
  [[nodiscard]] double true_length(std::span<const int> route) const;

  /// The whole objective, which cost_parts() breaks down.
  [[nodiscard]] double true_cost(const Routes& routes, const Amounts& amounts = {}) const;
  /// For a vehicle of this kind. A leg from or to `anywhere` is nothing.
  [[nodiscard]] Leg true_leg(int kind, int from, int to) const;
  /// The time that it spends at the stop `at`, if it comes straight from `from`.
  [[nodiscard]] double true_service(int kind, int from, int at) const;
  /// What its odometer gains; without one, the leg's distance.
  [[nodiscard]] double shown_distance(int kind, int from, int to) const;
  /// As distance() and travel_time(), but only a leg from or to `anywhere` is free.
  [[nodiscard]] Cost leg_distance(int from, int to) const;
  [[nodiscard]] Time leg_time(int from, int to) const;

  [[nodiscard]] int dimensions() const { return static_cast<int>(capacity_.size()); }
  [[nodiscard]] Load capacity(int dimension) const { return capacity_[dimension]; }
  /// What the stop gets from the depot.
  [[nodiscard]] Load demand(int stop, int dimension) const { return demand_[dimension][stop]; }
  /// What it sends to the depot.
  [[nodiscard]] Load collected(int stop, int dimension) const;
  /// A shipment's amount at its pickup, the negative at its delivery, and 0 elsewhere.
  [[nodiscard]] Load shipped(int stop, int dimension) const { return shipped_[dimension][stop]; }
  /// The same in the user's units.
  [[nodiscard]] double true_shipped(int stop, int dimension) const;
  /// False if some have more digits than can be scaled, and were rounded up.
  [[nodiscard]] bool loads_are_exact(int dimension) const { return loads_are_exact_[dimension]; }
  [[nodiscard]] bool loads_are_exact() const;
  /// Scaled load per unit of the user's.
  [[nodiscard]] double load_scale(int dimension) const { return load_scale_[dimension]; }

  /// The other end of the stop's shipment, or -1.
  [[nodiscard]] int partner(int stop) const;
  [[nodiscard]] bool is_pickup(int stop) const;

  /// Whether any window ever closes.
  [[nodiscard]] bool has_windows() const { return has_windows_; }
  [[nodiscard]] bool has_releases() const { return has_releases_; }
  /// Whether travel_time() is distance() throughout.
  [[nodiscard]] bool time_is_distance() const { return time_is_distance_; }
  /// False if some travel, opening or service times were rounded up.
  [[nodiscard]] bool times_are_exact() const { return times_are_exact_; }
  /// Scaled time per unit of the user's.
  [[nodiscard]] double time_scale() const { return time_scale_; }
  [[nodiscard]] Time travel_time(int from, int to) const;
  [[nodiscard]] Time opens(int stop) const;
  [[nodiscard]] Time closes(int stop) const;
  [[nodiscard]] Time service(int stop) const;

  [[nodiscard]] Cost max_length() const;
  /// Whether service times count toward max_length().
  [[nodiscard]] bool length_includes_service() const;

 private:
  void survey_fleet();
  void survey_days();
  void find_groups();
  void scale_loads();
  void scale_distances_and_times();

  Problem problem_;
  Fleet fleet_;
  std::vector<int> customers_;
  std::vector<int> positions_;  ///< Each stop's own, for alternatives() to point at.
  std::vector<int> group_of_;   ///< Empty without groups.
  Routes groups_;
  std::vector<bool> locked_;
  std::vector<bool> done_;
  std::vector<std::shared_ptr<const History>> histories_;  ///< By kind.
  std::vector<Rule> rules_;
  std::vector<Load> units_;
  std::vector<int> shipment_of_;
  std::vector<Load> capacity_;
  std::vector<std::vector<Load>> demand_;
  std::vector<std::vector<Load>> shipped_;
  std::vector<double> load_scale_;
  std::vector<bool> loads_are_exact_;
  double cost_scale_ = 1;
  double time_scale_ = 1;
  double least_congestion_ = 1;
  double balance_weight_ = 0;
  Cost distance_bound_ = 0;
  Cost longest_leg_ = 0;
  Cost ordinary_bound_ = 0;
  Cost ceiling_ = 0;
  bool has_closed_legs_ = false;
  bool distances_are_exact_ = true;
  bool times_are_exact_ = true;
  bool symmetric_ = true;
  bool has_locations_ = false;
  bool has_windows_ = false;
  bool has_releases_ = false;
  bool time_is_distance_ = true;
  bool has_reloads_ = false;
  bool costs_length_ = true;
  bool is_order_limited_ = false;
  bool is_walked_ = false;
};

}  // namespace ruta
