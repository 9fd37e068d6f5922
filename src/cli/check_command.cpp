#include <fmt/format.h>

#include <cmath>
#include <iterator>

#include "commands.hpp"
#include "console.hpp"
#include "reporting.hpp"
#include "request.hpp"
#include "ruta/models/capacity_model.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/search/vehicle_route.hpp"

namespace ruta::cli {
namespace {

/// Published solutions round or cut their cost to two decimals.
constexpr double cost_tolerance = 0.011;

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
  const double cost = instance.true_cost(solution.routes);
  if (solution.cost && cost != unlimited && std::abs(*solution.cost - cost) > cost_tolerance) {
    faults.push_back(fmt::format("the stated cost is {}, but the routes cost {}",
                                 format_number(*solution.cost), format_cost(cost)));
  }
  return faults;
}

}  // namespace

ExitStatus check_command(Words words) {
  Request request;
  const Syntax syntax{
      "check",
      {"FILE", "SOLUTION"},
      "Checks a .sol, .json, .csv or .xlsx solution against a problem. Prints its cost, or names\n"
      "each violation and exits with status 1.",
      check_flags(request),
      solve_flags(request)};
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);

  Reading reading;
  const Instance instance = read_instance(arguments.operands[0], request.reading, reading);
  const std::string& file = arguments.operands[1];
  const StatedSolution solution = read_solution(file, instance, request.reading.encoding);
  const std::vector<std::string> faults = faults_of(instance, solution, request.search.model);
  tell_warnings(reading.warnings);
  tell_notes(reading.notes);
  for (const std::string& fault : faults) tell(fmt::format("{}: {}", file, fault));
  if (!faults.empty()) return ExitStatus::unsolved;

  for (const std::string& line : describe_unserved(instance, {.routes = solution.routes}))
    tell(line);
  print(fmt::format("Feasible with {}\nCost {}\n",
                    count_of(routes_in_use(solution.routes), "route"),
                    format_cost(instance.true_cost(solution.routes))));
  return ExitStatus::success;
}

}  // namespace ruta::cli
