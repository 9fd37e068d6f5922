#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "ruta/problem/problem.hpp"
#include "ruta/problem/solution.hpp"

namespace ruta::testing {

/// A seeded capacity-only problem on a 100 x 100 grid, with the depot first, demands of 1 to 10
/// and room for about `stops_per_route` of them.
Problem random_problem(unsigned seed, int customers, int stops_per_route = 3);

struct Score {
  double cost = 0;
  int routes = 0;
  /// Under Problem::allow_unserved: the sum of the priorities left out, and the number of stops.
  std::pair<int, int> missed;
};

/// Judges a plan against every constraint of a Euclidean or matrix problem whose shipments share no
/// stops. Shares no code with the solver; see NaiveVehicle. Empty if the plan is infeasible.
std::optional<Score> score_of(const Problem& problem, Routes routes);

struct Optimum : Score {
  Routes plan;  ///< By vehicle.
};

/// Tries every partition of up to some nine customers, every vehicle and every order for each part,
/// and a reload between any two customers. Empty if nothing is feasible. `side_constraint` may veto
/// a partition.
std::optional<Optimum> enumerate_optimum(
    const Problem& problem, bool fewest_vehicles_first = false,
    const std::function<bool(const Routes&)>& side_constraint = {});

}  // namespace ruta::testing
