#include "ruta/search/fast/strategy/first_routes.hpp"

#include <algorithm>
#include <cmath>

#include "ruta/search/fast/strategy/evening.hpp"
#include "ruta/search/fast/strategy/savings.hpp"
#include "ruta/search/fast/strategy/timed_routes.hpp"
#include "ruta/search/supports.hpp"

namespace ruta {
namespace {

/// Where a collection cannot open a route, insertion would gather the deliveries on too few. So a
/// few more routes than the loads need are opened first, with one delivery each.
Routes leading_deliveries(const Instance& instance, int fleet) {
  if (instance.problem().collections != Collections::after_deliveries) return {};
  Route deliveries = instance.required_customers();
  std::erase_if(deliveries,
                [&](int stop) { return !instance.problem().stops[stop].collect.empty(); });
  const std::size_t count = std::min<std::size_t>(
      deliveries.size(), std::min(fleet, fleet_lower_bound(instance) * 11 / 10));
  Routes routes;
  for (std::size_t route = 0; route < count; ++route)
    routes.push_back({deliveries[route * deliveries.size() / count]});
  return routes;
}

/// About how many cells of a table can be read or filled in a tenth of the time that is left.
double affordable_cells(const Run& run) {
  constexpr double cells_per_second = 2e7;
  return 0.1 * cells_per_second * std::clamp(run.seconds_left(), 0.1, 100.0);
}

bool is_matrix_too_large(const Run& run) {
  const auto stops = static_cast<double>(run.instance().size());
  return run.instance().problem().metric == Metric::matrix &&
         stops * stops > 10 * std::max(affordable_cells(run), 1e6);
}

}  // namespace

Routes first_routes(Worker& worker) {
  const Instance& instance = worker.run().instance();
  const int fleet = worker.run().fleet();
  constexpr std::int64_t long_route = 300;
  // Of the run, so that a beam that fails leaves time to repair.
  constexpr double beam_share = 0.3;
  const auto closes = [&](int stop) { return instance.closes(stop) < no_limit; };
  if (std::ranges::any_of(instance.customers(), closes) && instance.size() > long_route * fleet &&
      supports::timed_start.admits(features_of(instance)))
    return timed_routes(instance, fleet, [&] { return worker.fraction() >= beam_share; });
  if (!suits_savings(instance) || is_matrix_too_large(worker.run()))
    return leading_deliveries(instance, fleet);
  // Savings cannot join shipments that have an end in common.
  Routes routes = savings_routes(instance, fleet);
  return std::ssize(routes) <= 2 * fleet + 20
             ? spread_out(instance, std::move(routes),
                          worker.run().options().fewest_vehicles ? 0 : fleet)
             : Routes{};
}

NetworkScope scope_of_start(const Run& run, const VehicleRoutes& draft) {
  return {.most_tabulated = static_cast<std::size_t>(std::sqrt(affordable_cells(run))),
          .district = draft.empty() && is_matrix_too_large(run) ? 300 : most_stops};
}

}  // namespace ruta
