#include "ruta/search/paper/region_shake.hpp"

#include <algorithm>

namespace ruta::paper {
namespace {

/// Of --cp-failures, which is meant for one search of a whole problem.
constexpr std::int64_t shakes_per_search = 40;

}  // namespace

RegionShake::RegionShake(const Options& options, CapacityModel& model, RouteBook& book,
                         std::function<bool()> should_stop)
    : model_(model),
      book_(book),
      stops_(options.paper.region_stops),
      effort_{std::max<std::int64_t>(1, options.cp_failures / shakes_per_search),
              std::move(should_stop)} {}

Region RegionShake::draw_region(const Routes& solution, Random& random) const {
  const Instance& instance = book_.instance();
  Region region{.routes = solution,
                .kinds = model_.match(solution).value_or(std::vector<int>{}),
                .stops = instance.customers()};
  const int centre = region.stops[random.below(static_cast<int>(region.stops.size()))];
  std::ranges::stable_sort(region.stops, {}, [&](int stop) {
    return stop == centre ? -1 : instance.distance(centre, stop);
  });
  region.stops.resize(std::min(stops_, region.stops.size()));
  for (int vehicle = 0; vehicle < std::ssize(solution); ++vehicle) {
    const Route& route = solution[vehicle];
    const bool is_spare = route.empty() && instance.fleet().kinds().size() == 1;
    if (is_spare || std::ranges::find_first_of(route, region.stops) != route.end())
      region.vehicles.push_back(vehicle);
  }
  return region;
}

bool RegionShake::shake(Routes& solution, Random& random) {
  Region region = draw_region(solution, random);
  if (region.vehicles.size() < 2 || region.kinds.size() != solution.size()) return false;
  region.price = [this](const Route& stops, bool is_final) {
    return book_.bound(stops, is_final ? Scrutiny::exact : Scrutiny::ascent, no_limit);
  };
  std::optional<Routes> found = model_.reallocate(region, effort_);
  if (found) solution = std::move(*found);
  return found.has_value();
}

}  // namespace ruta::paper
