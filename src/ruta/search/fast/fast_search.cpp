#include "ruta/search/fast/fast_search.hpp"

#include <cmath>

#include "ruta/problem/errors.hpp"
#include "ruta/search/fast/strategy/decomposition.hpp"
#include "ruta/search/fast/strategy/fleet_minimisation.hpp"
#include "ruta/search/fast/strategy/ordering.hpp"
#include "ruta/search/fast/strategy/partition.hpp"
#include "ruta/search/fast/strategy/population.hpp"
#include "ruta/search/fast/strategy/start.hpp"
#include "ruta/search/fast/strategy/stretch_annealing.hpp"
#include "ruta/search/supports.hpp"

namespace ruta {
namespace {

/// Of the route that a typical stop is on.
double typical_route_size(const VehicleRoutes& routes) {
  double squares = 0;
  for (const Route& route : routes) squares += std::pow(route.size(), 2);
  return squares / std::max(1, count_stops(routes));
}

/// Whether nothing is left to decide but the order of one route.
bool is_plain_tour(const Run& run, const VehicleRoutes& routes) {
  const Instance& instance = run.instance();
  const bool would_split =
      run.fleet() > 1 && !run.options().fewest_vehicles &&
      (instance.problem().metric == Metric::matrix || instance.fleet()[0].end == anywhere);
  const auto has_prize = [&](int stop) { return instance.is_optional(stop); };
  return routes.size() == 1 && !would_split && instance.fleet().kinds().size() == 1 &&
         left_out(instance, routes).empty() &&
         std::ranges::none_of(instance.customers(), has_prize);
}

/// The longer the run, the larger the problems on which a population beats one slow cooling.
void improve_large(ThreadPool& pool, VehicleRoutes routes) {
  if (pool.needs_pilot()) routes = pilot_by_parts(pool, std::move(routes));
  if (affords_population(pool, routes)) {
    evolve_population(pool, routes);
  } else {
    anneal_by_parts(pool, std::move(routes));
  }
}

void improve(ThreadPool& pool, VehicleRoutes routes) {
  const Run& run = pool[0].run();
  if (run.options().fewest_vehicles)
    routes = minimise_fleet(pool, std::move(routes), tuning::share_for_fleet);
  if (pool.fraction() >= 1) return;
  const double route_size = typical_route_size(routes);
  const Features features = run.features();
  const bool orders = route_size >= tuning::shortest_tour && pool[0].uses(Lever::lin_kernighan) &&
                      supports::lin_kernighan.admits(features);
  const double free_share = orders ? share_in_free_order(pool, routes) : 0;
  const auto after = [&](double share) { return std::lerp(pool.fraction(), 1, share); };
  if (free_share == 1 && is_plain_tour(run, routes)) {
    order_long_routes(pool, routes, 1);
  } else if (pool[0].uses(Lever::decomposition) && route_size > tuning::long_route &&
             supports::stretches.admits(features)) {
    if (free_share > 0) order_long_routes(pool, routes, after(0.15 * free_share));
    anneal_by_stretches(pool, routes, after(1 - 0.35 * free_share));
    if (free_share > 0) order_long_routes(pool, routes, 1);
  } else if (is_split(run) && !routes.empty()) {
    improve_large(pool, std::move(routes));
  } else {
    evolve_population(pool, routes);
  }
}

}  // namespace

void search_fast(Run& run) {
  if (!supports::annealing.admits(run.features()))
    throw InputError("`preset` fast cannot honour all of this problem's constraints");
  ThreadPool pool(run);
  const auto known = run.has_plan()
                         ? std::optional(by_kind(run.instance(), run.plan(), run.amounts()))
                         : std::nullopt;
  if (std::optional<VehicleRoutes> start = find_start(pool[0], known)) {
    pool[0].publish(*start);
    improve(pool, std::move(*start));
  }
  Statistics& statistics = run.record().statistics;
  for (int index = 0; index < pool.size(); ++index) statistics += pool[index].statistics();
  statistics.iterations = statistics.shakes;
}

}  // namespace ruta
