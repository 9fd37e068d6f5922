#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ruta/models/model_options.hpp"
#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

namespace ruta {

class ProofNode;
class SideConstraints;

/// Limits one depth-first search.
struct Effort {
  std::int64_t failures = 10'000;
  std::function<bool()> should_stop;
  /// For side constraints: a plan that any thread has found to be admitted needs no search again.
  bool confirms = false;
  std::string* tree =
      nullptr;  ///< If set, it gets the tree of the last search, in Graphviz's language.
};

enum class Verdict { feasible, infeasible, unknown };

struct Allocation {
  Verdict verdict = Verdict::unknown;
  Routes groups;  ///< Each used vehicle's stops, in no particular order.
  bool proved_minimal = false;
  std::vector<int> kinds;  ///< Of each group's vehicle.
};

/// Some stops of an allocation, which are to be shared out anew.
struct Region {
  Routes routes;  ///< The allocation. A route may be empty.
  std::vector<int> kinds;
  Route stops;
  std::vector<int> vehicles;  ///< The routes that may take them, their own among those.
  /// What a route with these stops costs; unless `is_final`, no more than with any further ones.
  std::function<Cost(const Route& stops, bool is_final)> price;
};

/// The data of this problem for capacity.mzn, after that model. Throws InputError for what it has
/// no place for.
std::string allocation_model_in_minizinc(const Instance& instance, const ModelOptions& options,
                                         int vehicles);

/// No allocation uses fewer vehicles. Takes O(n log n) and no search.
int fleet_lower_bound(const Instance& instance);

/// Calls `work`. Gecode's exceptions are its own, so its lack of memory is rethrown as
/// std::bad_alloc.
void translating_gecodes_errors(const std::function<void()>& work);

/// Decides who may ride with whom: every load dimension, the limit on stops, shipments' two ends,
/// skills, rules and side constraints. It knows nothing of order, length or time, and packs
/// only the customers that must be served.
///
/// Its routes list customers alone, in any order. `kinds` has the kind of each one's vehicle, and
/// may be empty if there is only one. Spaces are built on first use, so construction is cheap at
/// any size if the options are a SideProblem's. One per thread.
class CapacityModel {
 public:
  /// Adds its work to `statistics`. Throws InputError for a bad brancher or plug-in, or one whose
  /// contract this problem breaks.
  CapacityModel(const Instance& instance, const ModelOptions& options, Statistics& statistics);
  ~CapacityModel();

  /// Whether there are side constraints; then admits_routes() is not the whole answer.
  [[nodiscard]] bool has_side_constraints() const;
  [[nodiscard]] SideConstraints& side() const;

  /// Whether this allocation of every customer is feasible. Empty routes are allowed.
  /// Without kinds, any that match() finds will do.
  bool admits(const Routes& routes, std::span<const int> kinds = {}, const Effort& effort = {});
  /// The same for these routes alone, at a cost that depends on their size only. Each is all that
  /// its vehicle serves. Side constraints are left out. Without kinds, each has the best of
  /// all vehicles.
  bool admits_routes(std::span<const Route> routes, std::span<const int> kinds = {});
  /// A kind for each route that can take it, within the fleet's counts; nothing if there is none.
  /// A fleet of one kind leaves no choice, and is not checked.
  std::optional<std::vector<int>> match(const Routes& routes);

  /// Searches for an allocation to at most `vehicles`. Unknown if the model would be too large.
  Allocation pack(int vehicles, const Effort& effort);
  /// Removes vehicles from `vehicles` until the lower bound or a failed search.
  Allocation fewest_vehicles(int vehicles, const Effort& effort);
  /// Why pack(vehicles) is infeasible: a small set of rules or stops in conflict.
  std::string explain_infeasibility(int vehicles, const Effort& effort);

  /// Searches for vehicles for the removed stops, trying each stop's in order of rising
  /// price(stop, vehicle). Vehicle v has kept[v], which may be empty, and each customer is either
  /// kept or removed. On success `vehicle_of` has one entry for each removed stop.
  /// Unknown if the model would be too large.
  Verdict reinsert(const Routes& kept, std::span<const int> removed,
                   const std::function<Cost(int, int)>& price, const Effort& effort,
                   std::vector<int>& vehicle_of, std::span<const int> kinds = {});

  /// Searches, with the user's strategy and brancher, for the cheapest other way to put the
  /// region's stops on its vehicles. Returns each vehicle's stops; nothing if it finds no other
  /// way.
  std::optional<Routes> reallocate(const Region& region, const Effort& effort);

  /// Searches the root's plans of at most so many routes, with its bound as a propagator. True once
  /// none of interest is left.
  bool prove(std::unique_ptr<ProofNode> root, int most_routes);

 private:
  struct Spaces;
  std::unique_ptr<Spaces> spaces_;
};

}  // namespace ruta
