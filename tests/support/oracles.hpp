#pragma once

#include <functional>
#include <optional>

#include "ruta/problem/problem.hpp"
#include "ruta/problem/solution.hpp"

namespace ruta::testing {

/// A seeded capacity-only problem on a 100 x 100 grid, with the depot first, demands of 1 to 10
/// and room for about `stops_per_route` of them.
Problem random_problem(unsigned seed, int customers, int stops_per_route = 3);

struct Optimum {
  double cost;
  int routes;
};

/// Tries every partition of up to some nine customers, and every order of each part, against
/// every constraint of a Euclidean or matrix problem. Shares no code with the solver. Empty if
/// nothing is feasible. `side_constraint` may veto a partition.
std::optional<Optimum> enumerate_optimum(
    const Problem& problem, bool fewest_vehicles_first = false,
    const std::function<bool(const Routes&)>& side_constraint = {});

}  // namespace ruta::testing
