#include "ruta/search/proofs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/tolerance.hpp"
#include "ruta/routing/route_solver.hpp"
#include "ruta/search/supports.hpp"

namespace ruta {
namespace {

/// Beyond this the route solver's tables are large and a proof is out of reach.
constexpr std::size_t most_stops_proved = 1000;

/// Looks for a cheaper order of one vehicle's route, or for the proof that there is none.
class OrderProver {
 public:
  /// `features` are the problem's, but for those that only other vehicles may have.
  OrderProver(Run& run, Features features, Route& route, int vehicle)
      : run_(run),
        features_(features),
        instance_(run.instance()),
        kind_(instance_.fleet()[vehicle]),
        route_(route),
        vehicle_(vehicle),
        cost_(cost_of(route)) {}

  RouteProof prove(RouteSolver& solver) {
    constexpr std::size_t most_stops_enumerated = 6;
    if (route_.size() > most_stops_proved || run_.overdue()) return {route_.size() == 1};
    RouteProof proof = suits_the_solver() ? bound_orders(solver) : RouteProof{};
    if (!proof.order_proved_optimal && route_.size() <= most_stops_enumerated &&
        !run_.options().route.is_plain) {
      enumerate_orders();
      proof.order_proved_optimal = true;
    }
    return proof;
  }

 private:
  [[nodiscard]] double cost_of(const Route& order) const {
    return instance_.costs_length() ? instance_.true_length(order)
                                    : route_totals(instance_, order, vehicle_).cost;
  }

  /// It knows only distance, and each stop once.
  [[nodiscard]] bool suits_the_solver() const {
    return supports::order_proof.admits(features_ | features_of(instance_, kind_)) &&
           std::ranges::all_of(route_, [this](int stop) { return instance_.is_customer(stop); });
  }

  /// A cheaper order replaces the route only if it is feasible. Returns whether the route is now as
  /// cheap as that order.
  bool take_if_cheaper(const Route& order) {
    const double cost = cost_of(order);
    if (!exceeds(cost_, cost)) return true;
    const bool keeps_lock = std::ranges::mismatch(kind_.locked, order).in1 == kind_.locked.end();
    if (!keeps_lock || !route_violations(instance_, order, vehicle_).empty()) return false;
    route_ = order;
    cost_ = cost;
    return true;
  }

  /// For a handful of stops this proves what the 1-tree cannot: that each cheaper order breaks a
  /// window or a precedence.
  void enumerate_orders() {
    Route order = route_;
    std::ranges::sort(order);
    do {
      take_if_cheaper(order);
    } while (std::ranges::next_permutation(order).found);
  }

  /// The instance's scale serves all legs at once, so where it rounds, it could hide a shorter
  /// order. One route's legs fit a scale as fine as the user's own numbers, once those are cut down
  /// that are too long for any shorter order to have.
  void measure_finely(RouteRequest& request) const {
    const bool is_exact = instance_.distances_are_exact() && !kind_.terms.profile;
    if (is_exact && !instance_.has_closed_legs() && instance_.costs_length()) return;
    constexpr double room = 0x1p56;
    request.kind = instance_.fleet().kind_of(vehicle_);
    request.longest_leg =
        2 * static_cast<double>(Journey(instance_, route_, request.kind).driven.back());
    if (request.longest_leg == 0) request.longest_leg = 1;
    const double tour = request.longest_leg * static_cast<double>(route_.size() + 1);
    request.scale = is_exact ? instance_.cost_scale()
                             : std::pow(10, std::min(300.0, std::floor(std::log10(room / tour))));
  }

  /// The solver's bound ignores windows and precedence, so it holds all the more with them.
  RouteProof bound_orders(RouteSolver& solver) {
    const bool trace = run_.options().trace_bounds;
    // A trace shows Algorithm 1 as the paper runs it, from its own start.
    RouteRequest request{
        .warm_start = !trace, .trace = trace, .should_stop = [this] { return run_.overdue(); }};
    measure_finely(request);
    Tour tour = solver.solve(route_, request);
    // The solver compares two stops' orders at the instance's scale.
    return {take_if_cheaper(tour.stops) && tour.proved && route_.size() > 2, std::move(tour.trace),
            std::move(tour.stages)};
  }

  Run& run_;
  Features features_;
  const Instance& instance_;
  const Fleet::Kind& kind_;
  Route& route_;
  int vehicle_;
  double cost_;
};

}  // namespace

void prove_orders(Run& run) {
  // Neither the route solver nor the trial of all orders asks the side constraints.
  if (!supports::order_proof.admits(run.side_features())) return;
  const Features all = features_of(run.instance());
  if (all.has(Feature::splits) || !has_best_timetables(run.instance()) ||
      !is_cheapest_order_best(run.instance()))
    return;
  Record& record = run.record();
  RouteSolver solver(run.instance(), run.options().route, record.statistics);
  Routes routes = record.routes;
  std::vector<RouteProof> proofs(routes.size());
  const Features features =
      all - Features{Feature::wages, Feature::service_costs, Feature::overtime};
  // Short routes first: if time runs out, the most are proved.
  std::vector<int> order(routes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int index) { return routes[index].size(); });
  for (const int index : order) {
    if (!routes[index].empty())
      proofs[index] = OrderProver(run, features, routes[index], index).prove(solver);
  }

  run.offer(routes, record.statistics.iterations, record.side_cost);  // For the history.
  record.cost = run.instance().true_cost(routes) + record.side_cost;
  record.routes = std::move(routes);
  record.proofs = std::move(proofs);
}

}  // namespace ruta
