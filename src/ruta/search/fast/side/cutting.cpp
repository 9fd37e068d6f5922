#include "ruta/search/fast/side/cutting.hpp"

#include <algorithm>
#include <utility>

#include "ruta/evaluation/vehicle_route.hpp"

namespace ruta {
namespace {

bool is_admitted(Worker& worker, const VehicleRoute& route) {
  return keeps_limits(worker.run().instance(), route, route.kind) &&
         std::ranges::all_of(worker.model().side().each(), [&](const auto& constraint) {
           return constraint->judge(route).is_admitted();
         });
}

/// For a constraint that wants more vehicles in use.
void halve_while_it_helps(Worker& worker, VehicleRoutes& routes) {
  const auto excess_of = [&](const VehicleRoutes& it) {
    return worker.model().side().judge(it, worker.run().confirming_effort()).excess;
  };
  for (std::int64_t excess = excess_of(routes);
       excess > 0 && std::ssize(routes) < worker.run().fleet() && !worker.run().overdue();) {
    VehicleRoutes more = routes;
    VehicleRoute& longest = *std::ranges::max_element(more, {}, &Route::size);
    if (longest.size() < 2) return;
    VehicleRoute half{{longest.begin() + std::ssize(longest) / 2, longest.end()}, longest.kind};
    longest.resize(longest.size() / 2);
    more.push_back(std::move(half));
    if (const std::int64_t before = std::exchange(excess, excess_of(more)); excess >= before)
      return;
    routes = std::move(more);
  }
}

}  // namespace

std::optional<VehicleRoutes> cut_until_admitted(Worker& worker, VehicleRoutes routes) {
  const Run& run = worker.run();
  std::erase_if(routes, std::mem_fn(&Route::empty));
  for (std::size_t index = 0; index < routes.size(); ++index) {
    VehicleRoute& route = routes[index];
    VehicleRoute rest{{}, route.kind};
    for (; !is_admitted(worker, route); route.pop_back()) {
      if (route.size() == 1 || run.overdue()) return std::nullopt;
      rest.insert(rest.begin(), route.back());
    }
    if (!rest.empty()) routes.push_back(std::move(rest));
    if (std::ssize(routes) > run.fleet()) return std::nullopt;
  }
  if (!routes.empty()) halve_while_it_helps(worker, routes);
  std::vector<int> kinds;
  for (const VehicleRoute& route : routes) kinds.push_back(route.kind);
  if (!checked_solution(run.instance(), Routes(routes.begin(), routes.end()), kinds) ||
      !worker.side_cost(routes))
    return std::nullopt;
  return routes;
}

}  // namespace ruta
