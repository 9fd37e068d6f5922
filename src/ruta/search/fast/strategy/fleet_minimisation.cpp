#include "ruta/search/fast/strategy/fleet_minimisation.hpp"

#include <algorithm>
#include <numeric>

#include "ruta/search/fast/strategy/decomposition.hpp"
#include "ruta/search/fast/strategy/ejection.hpp"
#include "ruta/search/fast/strategy/partition.hpp"
#include "ruta/search/fast/strategy/start.hpp"
#include "ruta/search/second_brancher.hpp"

namespace ruta {
namespace {

/// Unless the user has chosen a brancher, a second one tries what the first cannot settle. It packs
/// where vehicles must be filled almost exactly, though its routes are long.
Allocation pack(Worker& worker, int vehicles, double until) {
  const Options& options = worker.run().options();
  const auto attempt = [&](CapacityModel& model) {
    const double deadline = std::lerp(worker.fraction(), until, 0.3);
    return model.pack(vehicles,
                      {options.cp_failures, [&] { return worker.fraction() >= deadline; }});
  };
  Allocation packed = attempt(worker.model());
  if (packed.verdict != Verdict::unknown) return packed;
  const auto fullest =
      with_second_brancher(worker.run().instance(), options.model, ModelOptions{}.brancher,
                           "fullest-fill", worker.statistics());
  return fullest ? attempt(*fullest) : packed;
}

/// One route fewer, or nothing, or the same routes if they are proved the fewest. A brief
/// elimination comes first, because it keeps the routes' shape; then Gecode, which may also prove
/// that there is no point in going on.
std::optional<VehicleRoutes> with_one_route_fewer(Workspace& space, const VehicleRoutes& routes,
                                                  double until, bool asks_gecode) {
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
  if (suits_ejection(network)) {
    constexpr std::int64_t shakes_for_the_easy = 200;
    serve_absent(space, absent, {shakes_for_the_easy, until});
    serve_by_ejection(space, absent, {.until = until});
    if (auto found = repair(space, absent, {brief, until})) return found;
    begin();
  }
  if (serve_absent(space, absent, {brief, until})) {
    if (auto found = repair(space, absent, {brief, until})) return found;
    begin();
  }
  if (asks_gecode && !order_matters(instance) &&
      instance.required_customers().size() == instance.customers().size()) {
    const Allocation packed = pack(worker, fewer, until);
    if (packed.verdict == Verdict::infeasible) {
      worker.run().record().fleet_proved_minimal = true;
      return routes;
    }
    VehicleRoutes ordered = routes_of(instance, packed);
    if (left_out(instance, ordered).empty() && worker.side_cost(ordered)) return ordered;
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

/// Takes routes from the part for as long as a brief elimination does it.
void thin_out(Worker& worker, Part& part, double until) {
  if (worker.fraction() >= until) return;
  const Network network(worker.run().instance(), part.routes, part.left_out, {.stock = part.stock});
  Workspace space(network, worker);
  space.plan.assign(network.to_nodes(part.routes), part.fleet);
  const std::int64_t shakes = (suits_ejection(network) ? 1 : 50) * std::int64_t{network.size()};
  for (std::vector<int> absent; space.plan.used() > 1 && withdraw_vehicle(space.plan, absent);) {
    if (!serve_absent(space, absent, {shakes, until}) && suits_ejection(network))
      serve_by_ejection(space, absent, {shakes, until});
    if (!absent.empty()) return;
    part.routes = network.to_stops(space.plan.routes());
  }
}

/// A large problem may have many routes too many, which its parts can lose side by side.
void eliminate_by_parts(ThreadPool& pool, VehicleRoutes& routes, int bound, double until) {
  constexpr int part_stops = 1000;
  const Instance& instance = pool[0].run().instance();
  const int turns = 1 + instance.size() / part_stops / pool.size();
  for (std::size_t before = 0;
       before != routes.size() && std::ssize(routes) > bound + 1 && pool.fraction() < until;) {
    before = routes.size();
    std::vector<Part> parts = split_problem(instance, std::exchange(routes, {}),
                                            turns * pool.size(), 0, pool[0].random());
    const std::vector<double> deadlines = pool.deadlines(
        std::vector(parts.size(), 1.0), pool.fraction(), std::midpoint(pool.fraction(), until));
    pool.share(static_cast<int>(parts.size()),
               [&](int worker, int task) { thin_out(pool[worker], parts[task], deadlines[task]); });
    for (Part& part : parts) std::ranges::move(part.routes, std::back_inserter(routes));
    pool[0].publish(routes);
  }
}

}  // namespace

VehicleRoutes minimise_fleet(ThreadPool& pool, VehicleRoutes routes, double until) {
  const Instance& instance = pool[0].run().instance();
  const int bound = std::max(1, fleet_lower_bound(instance));
  // A day that does not fit needs every vehicle.
  if (std::ssize(routes) <= bound || misses_any(instance, routes)) return routes;
  if (is_split(pool[0].run()) && !pool[0].model().has_side_constraints())
    eliminate_by_parts(pool, routes, bound, until);
  if (pool.fraction() >= until) return routes;
  const Network network(instance, routes, left_out(instance, routes));
  while (std::ssize(routes) > bound && pool.fraction() < until) {
    std::vector<std::optional<VehicleRoutes>> found(pool.size());
    const std::optional<int> first = pool.first_to_succeed([&](int worker) {
      Workspace space(network, pool[worker]);
      found[worker] = with_one_route_fewer(space, routes, until, worker == 0);
      return found[worker].has_value();
    });
    VehicleRoutes fewer = first ? found[*first].value_or(routes) : routes;
    if (fewer.size() == routes.size()) break;
    routes = std::move(fewer);
    pool[0].publish(routes);
    // While routes are still being lost, that is worth more than shortening the others.
    if (suits_ejection(network))
      until = std::max(until, std::min(3 * pool.fraction(), tuning::most_share_for_fleet));
  }
  return routes;
}

}  // namespace ruta
