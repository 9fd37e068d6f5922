#include <fmt/format.h>

#include <cmath>

#include "job.hpp"
#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/models/side/side_constraints.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::cli {
namespace {

/// Adds what they find to `faults`, and returns their cost.
double ask_side_constraints(const Instance& given, const Routes& solution,
                            const ModelOptions& options, std::vector<std::string>& faults) {
  constexpr std::int64_t most_failures = 200'000;
  const SideProblem problem(given, options);
  Statistics unused;
  const SideConstraints side(problem.instance(), problem.options(), unused);
  const VehicleRoutes routes = by_kind(problem.instance(), solution);
  double cost = 0;
  for (const auto& constraint : side.each()) {
    const SideFinding found = constraint->judge(routes, {most_failures});
    problem.rethrow_failure();
    cost += found.cost;
    if (found.is_admitted()) continue;
    const std::size_t known = faults.size();
    for (int vehicle = 0; vehicle < std::ssize(solution); ++vehicle) {
      if (solution[vehicle].empty()) continue;
      const VehicleRoute route{solution[vehicle], problem.instance().fleet().kind_of(vehicle)};
      if (constraint->judge(route).verdict != Verdict::infeasible) continue;
      faults.push_back(fmt::format("{} breaks {}", route_name(given, vehicle), constraint->name()));
    }
    if (faults.size() > known) continue;
    faults.push_back(found.verdict == Verdict::unknown
                         ? "Gecode could not tell whether the routes keep " + constraint->name()
                         : "the routes break " + constraint->name());
  }
  return cost;
}

}  // namespace

Checked check_solution(const Instance& instance, const StatedSolution& solution,
                       const ModelOptions& options) {
  std::vector<std::string> faults = violations(instance, solution.routes);
  double cost = instance.true_cost(solution.routes);
  // A side constraint can be asked only about routes that are sound otherwise.
  const bool has_side = !options.plugins.empty() || !options.constraints.empty();
  if (has_side && faults.empty())
    translating_gecodes_errors(
        [&] { cost += ask_side_constraints(instance, solution.routes, options, faults); });
  const bool knows_cost = !has_side || faults.empty();
  for (const std::string& stop : solution.unknown_stops) {
    faults.push_back(fmt::format("stop {} is not a customer of this problem", stop));
  }
  for (const std::string& vehicle : solution.unknown_vehicles) {
    faults.push_back(fmt::format("vehicle {} is not in the fleet", vehicle));
  }
  faults.insert(faults.end(), solution.wrong_depots.begin(), solution.wrong_depots.end());
  // Published solutions round or cut their cost to two decimals.
  constexpr double cost_tolerance = 0.011;
  if (solution.cost && knows_cost && cost != unlimited &&
      std::abs(*solution.cost - cost) > cost_tolerance) {
    faults.push_back(fmt::format("the stated cost is {}, but the routes cost {}",
                                 format_number(*solution.cost), format_cost(cost)));
  }
  return {faults, cost};
}

}  // namespace ruta::cli
