#pragma once

#include <vector>

#include "ruta/search/run.hpp"

namespace ruta {

/// Each step copies so many loads.
inline constexpr int most_enumerated_dimensions = 8;

/// A set of customers, by their index among the instance's.
using Subset = unsigned;

struct PricedRoute {
  double cost = unlimited;
  Route stops;
  double balance_cost = 0;  ///< Of a plan in which it is the largest.
};

struct CheapestRoutes {
  std::vector<PricedRoute> by_subset;
  bool is_complete = true;  ///< Otherwise some may not be the cheapest, or be missing.
  std::int64_t steps = 0;
};

/// One kind's cheapest feasible route through each subset of the customers.
CheapestRoutes cheapest_routes(const Run& run, int kind, std::int64_t most_steps);

}  // namespace ruta
