#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "ruta/problem/roads.hpp"
#include "ruta/problem/solution.hpp"

namespace ruta {

/// The work that a run did, summed over its threads.
struct Statistics {
  std::int64_t iterations = 0;
  std::int64_t shakes = 0;
  std::int64_t cp_queries = 0;
  std::int64_t cp_nodes = 0;
  std::int64_t cp_failures = 0;
  std::int64_t cp_propagations = 0;
  std::int64_t lr_calls = 0;
  double start_seconds = 0;  ///< Until the first solution.
  double cp_query_seconds = 0;
  double cp_search_seconds = 0;
  double lr_seconds = 0;
  double total_seconds = 0;
  std::int64_t proof_nodes = 0;  ///< Of the search that has the lower bound as a propagator.
  double bound_seconds = 0;

  Statistics& operator+=(const Statistics& other);
};

/// A new best solution.
struct Improvement {
  double seconds = 0;
  std::int64_t iteration = 0;  ///< 0 for a starting solution.
  double cost = 0;
  int routes = 0;
};

/// Both bounds on a route's length after one step, in the user's units.
struct Bounds {
  double lower = 0;
  double upper = 0;
};

/// A rise of the bound on the whole plan.
struct BoundStep {
  double seconds = 0;
  double bound = 0;
};

/// What led to a point of a trace: a step of Algorithm 1, a guided step, or else rounding the bound
/// up and branching.
enum class Stage { subgradient, guided, closing };

struct RouteProof {
  bool order_proved_optimal = false;
  std::vector<Bounds> trace;    ///< Only on request.
  std::vector<Stage> stages{};  ///< One for each point of the trace, unless its record lacks them.
};

enum class Status { feasible, none_found };

/// An option's value; std::monostate where it is not set.
using Setting =
    std::variant<std::monostate, bool, std::int64_t, double, std::string, std::vector<std::string>>;

/// All that is known of one run.
struct Record {
  std::string version;
  std::map<std::string, Setting> options;  ///< Every effective option, by its flag's name.
  Status status = Status::none_found;
  bool interrupted = false;
  double cost = 0;
  Routes routes;
  std::vector<RouteProof> proofs;  ///< One for each route.
  bool fleet_proved_minimal = false;
  std::vector<Improvement> history;
  Statistics statistics;
  /// What the user should know: how a starting plan was repaired, or what was still violated.
  std::vector<std::string> notes;

  /// No plan costs less; with Options::fewest_vehicles, none that has as few routes. Only with
  /// Options::gap.
  std::optional<double> lower_bound;
  bool proved_optimal = false;
  std::vector<BoundStep> bound_history;

  RoadShapes shapes;  ///< For maps, which draw any other leg straight. They are not stored.

  /// Whether the time limit left stops without a proper search for their place.
  bool ran_out_of_time = false;
  double side_cost = 0;  ///< The part of `cost` that side constraints add.
  Amounts amounts;       ///< Only where orders may be split.
};

/// The most by which the plan may cost more than the optimum, in percent of that.
std::optional<double> proved_gap(const Record& record);

}  // namespace ruta
