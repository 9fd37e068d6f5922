#include <fmt/format.h>

#include <cmath>

#include "job.hpp"
#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/models/capacity_model.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::cli {

std::vector<std::string> faults_of(const Instance& instance, const StatedSolution& solution,
                                   const ModelOptions& options) {
  std::vector<std::string> faults = violations(instance, solution.routes);
  if (!options.plugins.empty()) {
    Statistics unused;
    CapacityModel model(instance, options, unused);
    // A plug-in can be asked only about routes that serve everyone once.
    translating_gecodes_errors([&] {
      if (!faults.empty()) return;
      const Loading loading(instance, by_kind(instance, solution.routes));
      if (!model.plugins_admit(loading.groups, loading.kinds)) {
        faults.emplace_back("the routes break a plug-in's constraint");
      }
    });
  }
  for (const std::string& stop : solution.unknown_stops) {
    faults.push_back(fmt::format("stop {} is not a customer of this problem", stop));
  }
  for (const std::string& vehicle : solution.unknown_vehicles) {
    faults.push_back(fmt::format("vehicle {} is not in the fleet", vehicle));
  }
  faults.insert(faults.end(), solution.wrong_depots.begin(), solution.wrong_depots.end());
  // Published solutions round or cut their cost to two decimals.
  constexpr double cost_tolerance = 0.011;
  const double cost = instance.true_cost(solution.routes);
  if (solution.cost && cost != unlimited && std::abs(*solution.cost - cost) > cost_tolerance) {
    faults.push_back(fmt::format("the stated cost is {}, but the routes cost {}",
                                 format_number(*solution.cost), format_cost(cost)));
  }
  return faults;
}

}  // namespace ruta::cli
