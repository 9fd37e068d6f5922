#pragma once

// Every plan of a few customers, as a side constraint sees it. It shares no code with the solver.

#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "support/oracles.hpp"

namespace ruta::testing {

/// For a Euclidean problem with rounded distances, no windows and one kind of vehicle.
struct SeenPlan {
  SeenPlan(const Problem& problem, const Routes& routes)
      : vehicle_of(problem.stops.size()), position(vehicle_of), begins(vehicle_of) {
    for (const Route& route : routes) {
      if (route.empty()) continue;
      loads.push_back(0);
      double time = 0;
      for (int here = 0, place = 0; const int stop : route) {
        const Point from = problem.stops[here].location.value_or(Point{});
        const Point to = problem.stops[stop].location.value_or(Point{});
        time += problem.stops[here].service + std::round(std::hypot(from.x - to.x, from.y - to.y));
        vehicle_of[stop] = static_cast<int>(loads.size());
        position[stop] = ++place;
        begins[stop] = static_cast<int>(time);
        loads.back() += static_cast<int>(problem.stops[stop].demand[0]);
        here = stop;
      }
    }
  }

  std::vector<int> vehicle_of;  // These three by stop. The vehicle of a stop that is left out is 0.
  std::vector<int> position;
  std::vector<int> begins;
  std::vector<int> loads;  ///< Of the vehicles in use.
};

/// What a side constraint adds to a plan's cost; nothing if it refuses the plan.
using SideOracle = std::function<std::optional<double>(const SeenPlan&)>;

inline std::optional<double> whole_cost(const Problem& problem, const SideOracle& oracle,
                                        const Routes& routes) {
  const std::optional<Score> score = score_of(problem, routes);
  const std::optional<double> side = score ? oracle(SeenPlan(problem, routes)) : std::nullopt;
  return score && side ? std::optional(score->cost + *side) : std::nullopt;
}

/// Tries every place for each customer from `stop` on. Infinite if no plan is admitted.
// NOLINTNEXTLINE(misc-no-recursion)
inline double least_cost(const Problem& problem, const SideOracle& oracle,
                         const Routes& routes = {}, int stop = 1) {
  if (stop == std::ssize(problem.stops))
    return whole_cost(problem, oracle, routes).value_or(unlimited);
  double least =
      problem.stops[stop].prize > 0 ? least_cost(problem, oracle, routes, stop + 1) : unlimited;
  for (std::size_t route = 0; route <= routes.size(); ++route) {
    for (int place = 0; place <= (route < routes.size() ? std::ssize(routes[route]) : 0); ++place) {
      Routes next = routes;
      next.resize(std::max(routes.size(), route + 1));
      next[route].insert(next[route].begin() + place, stop);
      least = std::min(least, least_cost(problem, oracle, next, stop + 1));
    }
  }
  return least;
}

}  // namespace ruta::testing
