#pragma once

// Random allocation problems, and plain arithmetic that shares no code with the models.

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <random>
#include <string>

#include "ruta/models/side/side_constraints.hpp"

namespace ruta::testing {

using Veto = std::function<bool(const Routes&)>;  // False rules an allocation out.

inline const Effort ample{.failures = 10'000'000};

inline int draw(std::mt19937& random, int least, int most) {
  return least + static_cast<int>(random() % (most - least + 1));
}

inline Problem packing_problem(const std::vector<double>& demands, double capacity) {
  Problem problem{.stops = {{.location = Point{}, .demand = {0}}}, .capacity = {capacity}};
  for (const double demand : demands) {
    const auto k = static_cast<int>(problem.stops.size());
    problem.stops.push_back(
        {.location = Point{k * 37 % 101 - 50.0, k * 53 % 103 - 50.0}, .demand = {demand}});
  }
  return problem;
}

inline std::vector<int> some_customers(std::mt19937& random, int customers, int count) {
  std::vector<int> stops(customers);
  std::iota(stops.begin(), stops.end(), 1);
  for (int i = 0; i < count; ++i) std::swap(stops[i], stops[draw(random, i, customers - 1)]);
  stops.resize(count);
  return stops;
}

/// Four customers or more. Loads are small, or have a huge common factor, or are too large for
/// binpacking or for any of Gecode's integers while their last digit still decides.
inline Problem random_loads(std::mt19937& random, int customers, bool may_be_huge = true) {
  const int kind = may_be_huge ? draw(random, 0, 5) : 0;
  const double unit = kind < 3 ? 1 : (kind == 3 ? 1e5 : 1e11);
  const int noise = kind == 3 || kind == 4 ? 1 : 0;
  Problem problem = packing_problem(std::vector<double>(customers), 0);
  problem.capacity.resize(draw(random, 0, 3) == 0 ? 2 : 1);
  for (double& capacity : problem.capacity) capacity = draw(random, 9, 18) * unit + noise;
  for (Stop& stop : problem.stops) stop.demand.assign(problem.capacity.size(), 0);
  for (int stop = 1; stop <= customers; ++stop) {
    for (double& demand : problem.stops[stop].demand) {
      demand = draw(random, 0, 8) * unit;
      demand += draw(random, 0, noise);
    }
  }
  return problem;
}

inline void add_random_conditions(std::mt19937& random, Problem& problem) {
  const int customers = static_cast<int>(problem.stops.size()) - 1;
  if (draw(random, 0, 3) == 0) problem.max_stops = draw(random, 2, 4);
  if (draw(random, 0, 3) == 0) {
    const std::vector<int> ends = some_customers(random, customers, 2);
    problem.shipments.push_back({ends[0], ends[1], std::vector<double>(problem.capacity.size())});
  }
  for (int left = draw(random, -1, 4); left > 0; --left) {
    const auto kind = static_cast<Rule::Kind>(draw(random, 0, 2));
    const int size = kind == Rule::Kind::together ? 2 : draw(random, 2, 4);
    problem.rules.push_back({kind, some_customers(random, customers, size), draw(random, 1, 2),
                             "rules:" + std::to_string(left)});
  }
}

inline Problem random_mix(std::mt19937& random, int customers, bool may_be_huge = true) {
  Problem problem = random_loads(random, customers, may_be_huge);
  add_random_conditions(random, problem);
  return problem;
}

inline Routes random_allocation(std::mt19937& random, int customers, int vehicles) {
  Routes routes(vehicles);
  for (int stop = 1; stop <= customers; ++stop) {
    routes[draw(random, 0, vehicles - 1)].push_back(stop);
  }
  return routes;
}

inline double load_of(const Problem& problem, const Route& route, std::size_t dimension) {
  double load = 0;
  for (const int stop : route) load += problem.stops[stop].demand[dimension];
  return load;
}

inline bool route_fits(const Problem& problem, const Route& route) {
  const auto aboard = [&](int stop) { return std::ranges::count(route, stop) > 0; };
  for (std::size_t d = 0; d < problem.capacity.size(); ++d) {
    if (load_of(problem, route, d) > problem.capacity[d]) return false;
  }
  for (const Shipment& shipment : problem.shipments) {
    if (aboard(shipment.pickup) != aboard(shipment.delivery)) return false;
  }
  for (const Rule& rule : problem.rules) {
    const auto count = std::ranges::count_if(rule.stops, aboard);
    if (rule.kind == Rule::Kind::together && count > 0 && count < std::ssize(rule.stops)) {
      return false;
    }
    if (rule.kind == Rule::Kind::apart && count > 1) return false;
    if (rule.kind == Rule::Kind::at_most && count > rule.limit) return false;
  }
  return !problem.max_stops || std::ssize(route) <= *problem.max_stops;
}

inline bool is_allocation(const Problem& problem, const Routes& routes, const Veto& veto = {}) {
  std::vector<int> visits(problem.stops.size());
  visits[problem.depot] = 1;
  for (const Route& route : routes) {
    if (!route_fits(problem, route)) return false;
    for (const int stop : route) ++visits[stop];
  }
  return std::ranges::count(visits, 1) == std::ssize(visits) && (!veto || veto(routes));
}

/// Tries every partition of the customers from `stop` on.
inline std::optional<int> enumerate_fewest(const Problem& problem, const Veto& veto = {},
                                           const Routes& routes = {}, int stop = 1) {
  if (stop == std::ssize(problem.stops)) {
    return is_allocation(problem, routes, veto) ? std::optional<int>(routes.size()) : std::nullopt;
  }
  std::optional<int> fewest;
  for (std::size_t vehicle = 0; vehicle <= routes.size(); ++vehicle) {
    Routes next = routes;
    next.resize(std::max(routes.size(), vehicle + 1));
    next[vehicle].push_back(stop);
    const std::optional<int> found = enumerate_fewest(problem, veto, next, stop + 1);
    if (found && (!fewest || *found < *fewest)) fewest = found;
  }
  return fewest;
}

/// Tries every vehicle for each removed stop.
inline bool can_complete(const Problem& problem, Routes kept, std::span<const int> removed,
                         const Veto& veto = {}) {
  if (removed.empty()) return is_allocation(problem, kept, veto);
  for (Route& route : kept) {
    route.push_back(removed.front());
    if (can_complete(problem, kept, removed.subspan(1), veto)) return true;
    route.pop_back();
  }
  return false;
}

inline std::string plugin_file(const std::string& name) {
  return RUTA_PLUGIN_DIR "/" + name + ".so";
}

/// What load_spread.so demands.
inline Veto spread_is_small(const Problem& problem) {
  return [problem](const Routes& routes) {
    std::vector<double> loads;
    for (const Route& route : routes) loads.push_back(load_of(problem, route, 0));
    std::erase(loads, 0);
    return loads.empty() ||
           std::ranges::max(loads) - std::ranges::min(loads) <= problem.capacity[0] / 4;
  };
}

/// Every propagation at every level.
inline std::vector<ModelOptions> all_strategies(const std::vector<std::string>& plugins = {}) {
  std::vector<ModelOptions> strategies;
  for (int propagation = 0; propagation < 3; ++propagation) {
    for (int level = 0; level < 3; ++level) {
      strategies.push_back({.propagation = static_cast<Propagation>(propagation),
                            .level = static_cast<PropagationLevel>(level),
                            .plugins = plugins});
    }
  }
  return strategies;
}

inline std::string label(unsigned seed, const ModelOptions& options) {
  return "seed " + std::to_string(seed) + ", propagation " +
         std::to_string(static_cast<int>(options.propagation)) + ", level " +
         std::to_string(static_cast<int>(options.level)) + ", " + options.brancher;
}

/// A model with all that it refers to.
struct Modelled {
  explicit Modelled(const Problem& problem, const ModelOptions& options = {})
      : instance(problem), model(instance, options, statistics) {}

  Instance instance;
  Statistics statistics;
  CapacityModel model;
};

/// Without kinds, all routes are on the first.
inline SideFinding judge(CapacityModel& model, const Routes& routes,
                         const std::vector<int>& kinds = {}) {
  VehicleRoutes stated;
  for (const Route& route : routes)
    stated.push_back({route, kinds.empty() ? 0 : kinds[stated.size()]});
  return model.side().judge(stated, ample);
}

inline void expect_fewest(const Problem& problem, const ModelOptions& options,
                          std::optional<int> fewest, const Veto& veto = {}) {
  Modelled it(problem, options);
  const Allocation found = it.model.fewest_vehicles(it.instance.size(), ample);
  ASSERT_EQ(found.verdict, fewest ? Verdict::feasible : Verdict::infeasible);
  if (!fewest) return;
  EXPECT_EQ(std::ssize(found.groups), *fewest);
  EXPECT_TRUE(found.proved_minimal);
  EXPECT_TRUE(is_allocation(problem, found.groups, veto));
}

/// Removes a few stops from a random allocation, and compares putting them back with
/// enumeration. Returns whether there is one.
inline bool expect_exact_reinsertion(std::mt19937& random, Modelled& it, const Veto& veto = {}) {
  const Problem& problem = it.instance.problem();
  const int customers = it.instance.size() - 1;
  Routes kept = random_allocation(random, customers, draw(random, 2, 4));
  const std::vector<int> removed = some_customers(random, customers, draw(random, 0, 4));
  for (Route& route : kept) {
    for (const int stop : removed) std::erase(route, stop);
  }
  const bool possible = can_complete(problem, kept, removed, veto);
  std::vector<int> vehicle_of;
  const Verdict verdict = it.model.reinsert(
      kept, removed, [](int stop, int vehicle) { return (stop * 7 + vehicle * 3) % 5; }, ample,
      vehicle_of);
  EXPECT_EQ(verdict, possible ? Verdict::feasible : Verdict::infeasible);
  if (verdict == Verdict::feasible) {
    for (std::size_t i = 0; i < removed.size(); ++i) kept[vehicle_of.at(i)].push_back(removed[i]);
    EXPECT_TRUE(is_allocation(problem, kept, veto));
  }
  return possible;
}

}  // namespace ruta::testing
