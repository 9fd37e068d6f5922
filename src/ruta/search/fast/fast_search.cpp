#include "ruta/search/fast/fast_search.hpp"

#include "ruta/search/fast/decomposition.hpp"
#include "ruta/search/fast/population.hpp"
#include "ruta/search/fast/start.hpp"

namespace ruta {
namespace {

void improve(Crew& crew, Routes routes) {
  constexpr double share_for_fleet = 0.4;
  constexpr int most_stops_unsplit = 1500;
  const Run& run = crew[0].run();
  if (run.options().fewest_vehicles)
    routes = minimise_fleet(crew[0], std::move(routes), share_for_fleet);
  if (crew.fraction() >= 1) return;
  // A side constraint may tie any routes together, so such a problem is not split.
  const bool may_split =
      !crew[0].model().has_side_constraints() && crew[0].uses(Lever::decomposition);
  if (may_split && run.instance().size() > most_stops_unsplit) {
    anneal_by_parts(crew, std::move(routes));
  } else {
    evolve_population(crew, routes);
  }
}

}  // namespace

void search_fast(Run& run) {
  Crew crew(run);
  if (std::optional<Routes> start = find_start(crew[0])) {
    crew[0].publish(*start);
    improve(crew, std::move(*start));
  }
  Statistics& statistics = run.record().statistics;
  for (int index = 0; index < crew.size(); ++index) statistics += crew[index].statistics();
  statistics.iterations = statistics.shakes;
}

}  // namespace ruta
