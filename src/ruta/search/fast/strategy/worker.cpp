#include "ruta/search/fast/strategy/worker.hpp"

#include <algorithm>
#include <stdexcept>

namespace ruta {
namespace {

/// During the search LR only has to find a better order; the proofs come at the end.
RouteOptions with_light_effort(RouteOptions options) {
  options.iterations = std::min(options.iterations, 60);
  options.nodes = 0;
  return options;
}

}  // namespace

Worker::Worker(Run& run, int index)
    : run_(run),
      random_(Random::mix(run.options().seed) + index),
      model_(run.instance(), run.options().model, statistics_),
      route_solver_(run.instance(), with_light_effort(run.options().route), statistics_) {}

Effort Worker::effort(std::int64_t failures) const {
  return {failures, [this] { return run_.expired(); }};
}

void Worker::publish(const VehicleRoutes& routes) {
  const auto [groups, kinds] = Loading(run_.instance(), routes);
  const bool whole = run_.options().cp_scope == CpScope::full;
  if (!(whole ? model_.admits(groups, kinds)
              : model_.admits_routes(groups, kinds) && model_.plugins_admit(groups, kinds))) {
    throw std::logic_error("Gecode rejects a solution that the search took for feasible");
  }
  static const Routes none;
  const std::optional<Routes>& before = run_.options().initial;
  run_.offer(by_vehicle(run_.instance(), routes, before ? *before : none), statistics_.shakes);
}

bool Worker::reorder(VehicleRoute& stops) {
  constexpr std::size_t fewest = 6;  // Reinsertion alone orders shorter routes.
  constexpr std::size_t most = 200;
  const Instance& instance = run_.instance();
  if (stops.size() < fewest || stops.size() > most || run_.expired()) return false;
  if (!uses(Lever::reordering)) return false;
  const Problem& problem = instance.problem();
  if (instance.has_windows() || !instance.costs_length() || !problem.shipments.empty() ||
      !problem.locked.empty() || problem.collections != Collections::mixed)
    return false;
  std::uint64_t key = 0;
  for (const int stop : stops) key += Random::mix(stop + 1);
  const Cost length = instance.length(stops);
  if (!reordered_.insert(Random::mix(key) + length).second) return false;

  Tour tour = route_solver_.solve(stops, {.warm_start = true});
  if (tour.cost >= length || !keeps_limits(instance, tour.stops, stops.kind)) return false;
  stops = {std::move(tour.stops), stops.kind};
  return true;
}

}  // namespace ruta
