#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "ruta/problem/problem.hpp"
#include "ruta/problem/solution.hpp"

namespace ruta {

// Scaled to whole numbers, so that sums and comparisons are exact.
using Cost = std::int64_t;
using Load = std::int64_t;
using Time = std::int64_t;

/// Stands for "no limit". Any sum over a solution is far below it, and two of it do not overflow.
inline constexpr std::int64_t no_limit = std::int64_t{1} << 61;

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
  [[nodiscard]] const std::string& id(int stop) const { return problem_.stops[stop].id; }
  [[nodiscard]] bool has_locations() const { return has_locations_; }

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
  [[nodiscard]] double true_cost(const Routes& routes) const;

  [[nodiscard]] int dimensions() const { return static_cast<int>(capacity_.size()); }
  [[nodiscard]] Load capacity(int dimension) const { return capacity_[dimension]; }
  /// What the stop gets from the depot.
  [[nodiscard]] Load demand(int stop, int dimension) const { return demand_[dimension][stop]; }
  /// A shipment's amount at its pickup, the negative at its delivery, and 0 elsewhere.
  [[nodiscard]] Load shipped(int stop, int dimension) const { return shipped_[dimension][stop]; }
  /// The same in the user's units.
  [[nodiscard]] double true_shipped(int stop, int dimension) const;
  /// False if some have more digits than can be scaled, and were rounded up.
  [[nodiscard]] bool loads_are_exact() const { return loads_are_exact_; }
  /// Scaled load per unit of the user's.
  [[nodiscard]] double load_scale(int dimension) const { return load_scale_[dimension]; }

  /// The other end of the stop's shipment, or -1.
  [[nodiscard]] int partner(int stop) const;
  [[nodiscard]] bool is_pickup(int stop) const;

  /// Whether any window ever closes.
  [[nodiscard]] bool has_windows() const { return has_windows_; }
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
  void scale_loads();
  void scale_distances_and_times();

  Problem problem_;
  std::vector<int> customers_;
  std::vector<int> shipment_of_;
  std::vector<Load> capacity_;
  std::vector<std::vector<Load>> demand_;
  std::vector<std::vector<Load>> shipped_;
  std::vector<double> load_scale_;
  double cost_scale_ = 1;
  double time_scale_ = 1;
  Cost distance_bound_ = 0;
  Cost longest_leg_ = 0;
  Cost ordinary_bound_ = 0;
  Cost ceiling_ = 0;
  bool has_closed_legs_ = false;
  bool distances_are_exact_ = true;
  bool times_are_exact_ = true;
  bool loads_are_exact_ = true;
  bool symmetric_ = true;
  bool has_locations_ = false;
  bool has_windows_ = false;
  bool time_is_distance_ = true;
};

}  // namespace ruta
