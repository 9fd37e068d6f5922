#include "ruta/search/fast/strategy/fleet_minimisation.hpp"

#include <algorithm>
#include <numeric>

#include "ruta/search/fast/strategy/start.hpp"

namespace ruta {
namespace {

/// One route fewer, or nothing. A brief elimination comes first, because it keeps the routes'
/// shape; then Gecode, which may also prove that there is no point in going on.
std::optional<VehicleRoutes> with_one_route_fewer(Workspace& space, const VehicleRoutes& routes,
                                                  double until) {
  Worker& worker = space.worker;
  const Network& network = space.network;
  const Instance& instance = network.instance();
  const int fewer = static_cast<int>(routes.size()) - 1;
  const std::int64_t brief = first_patience(instance);
  std::vector<int> absent;
  const auto begin = [&] {
    space.plan.assign(network.to_nodes(routes), fewer + 1);
    absent.clear();
    return withdraw_vehicle(space.plan, absent);
  };
  if (!begin()) return std::nullopt;
  if (serve_absent(space, absent, {brief, until})) {
    if (auto found = repair(space, absent, {brief, until})) return found;
    begin();
  }
  if (!order_matters(instance) &&
      instance.required_customers().size() == instance.customers().size()) {
    const double halfway = std::midpoint(worker.fraction(), until);
    const Allocation packed = worker.model().pack(
        fewer, {worker.run().options().cp_failures, [&] { return worker.fraction() >= halfway; }});
    if (packed.verdict == Verdict::infeasible) {
      worker.run().record().fleet_proved_minimal = true;
      return std::nullopt;
    }
    VehicleRoutes ordered = routes_of(instance, packed);
    if (left_out(instance, ordered).empty()) return ordered;
  }
  // On one kind of vehicle, and where no detour is a shortcut, elimination alone can reach every
  // plan.
  const bool suffices = network.is_metric() && network.kinds() == 1;
  for (std::int64_t shakes = brief; worker.fraction() < until;
       shakes = std::min(2 * shakes, no_limit)) {
    serve_absent(space, absent, {suffices ? no_limit : shakes, until});
    if (auto found = repair(space, absent, {shakes, until})) return found;
    begin();
  }
  return std::nullopt;
}

}  // namespace

VehicleRoutes minimise_fleet(Worker& worker, VehicleRoutes routes, double until) {
  const Instance& instance = worker.run().instance();
  const int bound = std::max(1, fleet_lower_bound(instance));
  // A day that does not fit needs every vehicle.
  if (std::ssize(routes) <= bound || misses_any(instance, routes)) return routes;
  const Network network(instance, routes, left_out(instance, routes));
  Workspace space(network, worker);
  while (std::ssize(routes) > bound && worker.fraction() < until) {
    std::optional<VehicleRoutes> fewer = with_one_route_fewer(space, routes, until);
    if (!fewer) break;
    routes = std::move(*fewer);
    worker.publish(routes);
  }
  return routes;
}

}  // namespace ruta
