#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "ruta/models/packing.hpp"
#include "ruta/models/side/side_space.hpp"

namespace ruta::models {

/// Of a load or a time. Gecode's integers leave room for adding two.
inline constexpr int most_side_value = 1'000'000'000;

/// Rounded up, so that "at most" is never kept by a hair's rounding.
inline int in_whole_units(double value) {
  return static_cast<int>(std::min(std::ceil(value * (1 - 1e-12) - 1e-9), 1.0 * most_side_value));
}

/// Indices among a space's own variables.
struct OwnVariables {
  std::vector<int> integers;
  std::vector<int> booleans;
};

/// A side constraint posted for some vehicles, with nothing known of the plan. ruta knows a plan
/// before it asks, so nothing ties the plan's variables to each other, and only those exist that
/// the constraint uses. The tables say where in the space each is, or `nowhere`.
struct SideRoot {
  SideRoot(const Instance& instance, std::vector<int> vehicles_kinds);

  /// Propagates, drops the space if it fails, and works out the members below `space`.
  void finish();
  [[nodiscard]] int vehicles() const { return static_cast<int>(kinds.size()); }
  /// What a vehicle's variable is for this scaled load.
  [[nodiscard]] int load_value(Load amount, int dimension, int vehicle) const {
    return std::min(in_whole_units(static_cast<double>(amount) / load_unit[dimension]),
                    full_load[dimension][vehicle]);
  }

  std::vector<int> kinds;       ///< By vehicle.
  int first_vehicle = 0;        ///< The value of vehicle 0. A stop that is left out has one less.
  std::vector<int> vehicle_of;  // These three by stop.
  std::vector<int> position;
  std::vector<int> begins;
  std::vector<std::vector<int>> serves;  ///< By stop, then vehicle; empty if it has none.
  std::vector<std::vector<int>> load;    ///< By dimension, then vehicle.
  int cost = nowhere;

  std::vector<double> load_unit;            ///< By dimension, in the instance's scaled loads.
  std::vector<std::vector<int>> full_load;  ///< As `load`: what an overloaded vehicle counts as.
  double time_scale = 1;
  double cost_unit = 1;  ///< In the user's money. It is negative where the variable is a gain.
  bool has_annotation = false;

  std::unique_ptr<SideSpace> space;
  std::vector<int> watched;  ///< The stops that have any variable.
  std::vector<bool> is_watched;
  std::vector<OwnVariables> own;  ///< See variables_by_stop().
  bool sees_order = false;
  bool sees_times = false;
  std::size_t size = 0;  ///< Its propagators and variables: about what a clone costs.
};

/// A plug-in's constraints, or a MiniZinc model. Threads share it.
class SideSource {
 public:
  virtual ~SideSource() = default;

  /// For messages: "the constraints of zones.mzn".
  [[nodiscard]] virtual std::string name() const = 0;
  /// The kinds of some vehicles, among which are at least so many of each kind.
  [[nodiscard]] virtual std::vector<int> line_up(const std::vector<int>& counts) const = 0;
  /// Throws InputError if the constraint cannot be posted.
  [[nodiscard]] virtual std::unique_ptr<SideRoot> root(const std::vector<int>& kinds) const = 0;
  /// One vehicle alone, whose stops' rivals are on vehicles that the constraint does not see. Not
  /// every constraint keeps its meaning there. Null where that is known, or nothing is gained.
  [[nodiscard]] virtual std::unique_ptr<SideRoot> lone_root(int kind,
                                                            const SideRoot& whole) const = 0;
  /// A root that branches as the user says; null if there is no such thing.
  [[nodiscard]] virtual std::unique_ptr<SideRoot> annotated_root(
      const std::vector<int>& /*kinds*/) const {
    return nullptr;
  }
  /// Whether unused vehicles may matter to it. A plug-in promises that they do not.
  [[nodiscard]] virtual bool loops_over_vehicles() const { return false; }
  /// Whether the allocation model has the constraint itself, and needs no propagator for it.
  [[nodiscard]] virtual bool is_posted_directly() const { return false; }
};

/// Whether a plan may leave out a customer.
inline bool may_leave_out(const Instance& instance) {
  return instance.required_customers().size() < instance.customers().size();
}

/// No service begins later, in the user's units.
double latest_time(const Instance& instance);

}  // namespace ruta::models
