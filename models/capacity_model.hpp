#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ruta/models/model_options.hpp"
#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

namespace ruta {

/// Limits one depth-first search.
struct Effort {
  std::int64_t failures = 10'000;
  std::function<bool()> should_stop;
};

enum class Verdict { feasible, infeasible, unknown };

struct Allocation {
  Verdict verdict = Verdict::unknown;
  Routes groups;  ///< Each used vehicle's stops, in no particular order.
  bool proved_minimal = false;
};

/// No allocation uses fewer vehicles. Takes O(n log n) and no search.
int fleet_lower_bound(const Instance& instance);

/// Decides who may ride with whom: every load dimension, the limit on stops, shipments' two ends,
/// rules and plug-ins' constraints. It knows nothing of order, length or time.
/// Spaces are built on first use, so construction is cheap at any size. One per thread.
class CapacityModel {
 public:
  /// Adds its work to `statistics`. Throws InputError for a bad brancher or plug-in.
  CapacityModel(const Instance& instance, const ModelOptions& options, Statistics& statistics);
  ~CapacityModel();

  /// Whether there are rules or plug-ins' constraints.
  [[nodiscard]] bool has_side_constraints() const;
  /// Whether a plug-in constrains the allocation; then only admits() gives a whole answer.
  [[nodiscard]] bool has_plugin_constraints() const;

  /// Whether this allocation of every customer is feasible. Empty routes are allowed.
  /// Throws InputError if a plug-in's constraints need a model that is too large.
  bool admits(const Routes& routes);
  /// The same for these routes alone, at a cost that depends on their size only. Each is all that
  /// its vehicle serves. Plug-ins' constraints are left out.
  bool admits_routes(std::span<const Route> routes);

  /// Searches for an allocation to at most `vehicles`. Unknown if the model would be too large.
  Allocation pack(int vehicles, const Effort& effort);
  /// Removes vehicles from `vehicles` until the lower bound or a failed search.
  Allocation fewest_vehicles(int vehicles, const Effort& effort);
  /// Why pack(vehicles) is infeasible: a small set of rules or stops in conflict.
  std::string explain_infeasibility(int vehicles, const Effort& effort);

  // Putting stops back. Vehicle v is kept[v], which may be empty; each customer is either kept or
  // removed.

  /// Starts a reinsertion and propagates. False if that alone shows that it cannot be completed.
  /// If the model would be too large, it returns true; then allows() and assign() throw InputError,
  /// and complete_reinsertion() gives Verdict::unknown.
  bool begin_reinsertion(const Routes& kept, std::span<const int> removed);
  /// Whether the vehicle is still in the removed stop's domain.
  [[nodiscard]] bool allows(int stop, int vehicle) const;
  /// Decides one removed stop and propagates. After false, only the call below is valid.
  /// Once every removed stop is assigned with success, the allocation is feasible.
  bool assign(int stop, int vehicle);
  /// Searches from the state that begin_reinsertion() left, trying each stop's vehicles in order of
  /// rising price(stop, vehicle). On success `vehicle_of` has one entry for each removed stop.
  Verdict complete_reinsertion(const std::function<Cost(int, int)>& price, const Effort& effort,
                               std::vector<int>& vehicle_of);

 private:
  struct Spaces;
  std::unique_ptr<Spaces> spaces_;
};

}  // namespace ruta
