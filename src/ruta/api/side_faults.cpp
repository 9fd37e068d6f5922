#include "ruta/api/side_faults.hpp"

#include <fmt/format.h>

#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::api {

double SideChecker::check(const Routes& solution, std::vector<Fault>& faults) {
  constexpr std::int64_t most_failures = 200'000;
  constexpr const char* code = "side_constraint";
  const Instance& instance = problem_.instance();
  const VehicleRoutes routes = by_kind(instance, solution);
  double cost = 0;
  for (const auto& constraint : side_.each()) {
    const SideFinding found = constraint->judge(routes, {most_failures});
    problem_.rethrow_failure();
    cost += found.cost;
    if (found.is_admitted()) continue;
    const std::size_t known = faults.size();
    for (int vehicle = 0; vehicle < std::ssize(solution); ++vehicle) {
      if (solution[vehicle].empty()) continue;
      const VehicleRoute route{solution[vehicle], instance.fleet().kind_of(vehicle)};
      if (constraint->judge(route).verdict != Verdict::infeasible) continue;
      faults.push_back(
          {code,
           fmt::format("{} breaks {}", route_name(instance, vehicle), constraint->name()),
           {},
           vehicle});
    }
    if (faults.size() > known) continue;
    faults.push_back(
        {code, found.verdict == Verdict::unknown
                   ? "Gecode could not tell whether the routes keep " + constraint->name()
                   : "the routes break " + constraint->name()});
  }
  return cost;
}

}  // namespace ruta::api
