#include "ruta/search/fast/side/cutting.hpp"

#include <algorithm>

#include "ruta/evaluation/vehicle_route.hpp"

namespace ruta {
namespace {

bool is_admitted(Worker& worker, const VehicleRoute& route) {
  return keeps_limits(worker.run().instance(), route, route.kind) &&
         std::ranges::all_of(worker.model().side().each(), [&](const auto& constraint) {
           return constraint->judge(route).is_admitted();
         });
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
  std::vector<int> kinds;
  for (const VehicleRoute& route : routes) kinds.push_back(route.kind);
  if (!checked_solution(run.instance(), Routes(routes.begin(), routes.end()), kinds) ||
      !worker.side_cost(routes))
    return std::nullopt;
  return routes;
}

}  // namespace ruta
