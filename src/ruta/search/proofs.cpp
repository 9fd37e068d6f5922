#include "ruta/search/proofs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/tolerance.hpp"
#include "ruta/routing/route_solver.hpp"

namespace ruta {
namespace {

/// Beyond this the route solver's tables are large and a proof is out of reach.
constexpr std::size_t most_stops_proved = 1000;

/// A shorter order replaces the route only if it is feasible. Returns whether the route is now as
/// short as that order.
bool take_if_shorter(const Instance& instance, const Route& order, Route& route) {
  if (!exceeds(instance.true_length(route), instance.true_length(order))) return true;
  if (!route_violations(instance, order).empty()) return false;
  route = order;
  return true;
}

/// Tries every order. For a handful of stops this proves what the 1-tree cannot: that each shorter
/// order breaks a window or a precedence.
void enumerate_orders(const Instance& instance, Route& route) {
  Route order = route;
  std::ranges::sort(order);
  do {
    take_if_shorter(instance, order, route);
  } while (std::ranges::next_permutation(order).found);
}

/// The instance's scale serves all legs at once, so where it rounds, it could hide a shorter order.
/// One route's legs fit a scale as fine as the user's own numbers, once those are cut down that are
/// too long for any shorter order to have.
void measure_finely(const Instance& instance, const Route& route, RouteRequest& request) {
  if (instance.distances_are_exact() && !instance.has_closed_legs()) return;
  constexpr double room = 0x1p56;
  request.longest_leg = 2 * instance.true_length(route);
  if (request.longest_leg == 0) request.longest_leg = 1;
  const double tour = request.longest_leg * static_cast<double>(route.size() + 1);
  request.scale = instance.distances_are_exact()
                      ? instance.cost_scale()
                      : std::pow(10, std::min(300.0, std::floor(std::log10(room / tour))));
}

/// The solver's bound ignores windows and precedence, so it holds all the more with them.
RouteProof prove_order(Run& run, RouteSolver& solver, Route& route) {
  constexpr std::size_t most_stops_enumerated = 6;
  const Instance& instance = run.instance();
  if (route.size() > most_stops_proved || run.overdue()) return {route.size() == 1};
  const bool trace = run.options().trace_bounds;
  // A trace shows Algorithm 1 as the paper runs it, from its own start.
  RouteRequest request{
      .warm_start = !trace, .trace = trace, .should_stop = [&] { return run.overdue(); }};
  measure_finely(instance, route, request);
  Tour tour = solver.solve(route, request);
  // The solver compares two stops' orders at the instance's scale.
  bool proved = take_if_shorter(instance, tour.stops, route) && tour.proved && route.size() > 2;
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
