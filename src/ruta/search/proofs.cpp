#include "ruta/search/proofs.hpp"

#include <algorithm>
#include <numeric>

#include "ruta/problem/checker.hpp"
#include "ruta/routing/route_solver.hpp"

namespace ruta {
namespace {

/// Beyond this the route solver's tables are large and a proof is out of reach.
constexpr std::size_t most_stops_proved = 1000;

/// Tries every order. For a handful of stops this proves what the 1-tree cannot: that each shorter
/// order breaks a window or a precedence.
void enumerate_orders(const Instance& instance, Route& route) {
  Route order = route;
  std::ranges::sort(order);
  Cost least = instance.length(route);
  do {
    const Cost length = instance.length(order);
    if (length >= least || !route_violations(instance, order).empty()) continue;
    least = length;
    route = order;
  } while (std::ranges::next_permutation(order).found);
}

/// The solver's bound ignores windows and precedence, so it holds all the more with them.
RouteProof prove_order(Run& run, RouteSolver& solver, Route& route) {
  constexpr std::size_t most_stops_enumerated = 6;
  const Instance& instance = run.instance();
  if (route.size() > most_stops_proved || run.overdue()) return {route.size() == 1};
  const bool trace = run.options().trace_bounds;
  // A trace shows Algorithm 1 as the paper runs it, from its own start.
  Tour tour = solver.solve(
      route, {.warm_start = !trace, .trace = trace, .should_stop = [&] { return run.overdue(); }});
  if (tour.cost < instance.length(route) && route_violations(instance, tour.stops).empty()) {
    route = tour.stops;
  }
  bool proved = instance.length(route) <= tour.bound;
  if (!proved && route.size() <= most_stops_enumerated) {
    enumerate_orders(instance, route);
    proved = true;
  }
  return {proved, std::move(tour.trace)};
}

}  // namespace

void prove_orders(Run& run) {
  Record& record = run.record();
  RouteSolver solver(run.instance(), run.options().route, record.statistics);
  Routes routes = record.routes;
  std::vector<RouteProof> proofs(routes.size());
  // Short routes first: if time runs out, the most are proved.
  std::vector<std::size_t> order(routes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return routes[index].size(); });
  for (const std::size_t index : order) proofs[index] = prove_order(run, solver, routes[index]);

  run.offer(routes, record.statistics.iterations);  // For the history, if they are shorter.
  record.cost = run.instance().true_cost(routes);
  record.routes = std::move(routes);
  record.proofs = std::move(proofs);
}

}  // namespace ruta
