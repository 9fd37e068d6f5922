#include "ruta/search/fast/fast_search.hpp"

#include "ruta/search/fast/strategy/decomposition.hpp"
#include "ruta/search/fast/strategy/fleet_minimisation.hpp"
#include "ruta/search/fast/strategy/population.hpp"
#include "ruta/search/fast/strategy/start.hpp"

namespace ruta {
namespace {

void improve(ThreadPool& pool, VehicleRoutes routes) {
  constexpr double share_for_fleet = 0.4;
  constexpr int most_stops_unsplit = 1500;
  const Run& run = pool[0].run();
  if (run.options().fewest_vehicles)
    routes = minimise_fleet(pool[0], std::move(routes), share_for_fleet);
  if (pool.fraction() >= 1) return;
  if (pool[0].uses(Lever::decomposition) && run.instance().size() > most_stops_unsplit &&
      !routes.empty()) {
    anneal_by_parts(pool, std::move(routes));
  } else {
    evolve_population(pool, routes);
  }
}

}  // namespace

void search_fast(Run& run) {
  ThreadPool pool(run);
  const auto known =
      run.has_plan() ? std::optional(by_kind(run.instance(), run.plan())) : std::nullopt;
  if (std::optional<VehicleRoutes> start = find_start(pool[0], known)) {
    pool[0].publish(*start);
    improve(pool, std::move(*start));
  }
  Statistics& statistics = run.record().statistics;
  for (int index = 0; index < pool.size(); ++index) statistics += pool[index].statistics();
  statistics.iterations = statistics.shakes;
}

}  // namespace ruta
