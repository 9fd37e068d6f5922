#include "ruta/api/assessment.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "ruta/api/side_faults.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::api {
namespace {

void add_faults_of_statement(const StatedSolution& plan, std::vector<Fault>& faults) {
  for (const std::string& stop : plan.unknown_stops)
    faults.push_back(
        {"unknown_stop", fmt::format("stop {} is not a customer of this problem", stop), stop});
  for (const std::string& vehicle : plan.unknown_vehicles)
    faults.push_back({.code = "unknown_vehicle",
                      .message = fmt::format("vehicle {} is not in the fleet", vehicle),
                      .vehicle = vehicle});
  for (const std::string& sentence : plan.wrong_depots) faults.push_back({"wrong_depot", sentence});
}

}  // namespace

Fault fault_of(const Violation& violation, const Instance& instance) {
  constexpr std::array names{"unknown_vehicle",
                             "unknown_stop",
                             "served_twice",
                             "not_served",
                             "lock",
                             "too_many_routes",
                             "rule",
                             "barred_stop",
                             "barred_reload",
                             "too_many_reloads",
                             "delivery_without_pickup",
                             "pickup_without_delivery",
                             "order_of_collections",
                             "capacity",
                             "too_many_stops",
                             "closed_leg",
                             "length",
                             "driving_time",
                             "duration",
                             "late_start",
                             "late_stop",
                             "late_end",
                             "late_break",
                             "ride",
                             "precedence",
                             "not_empty",
                             "not_aboard",
                             "amount"};
  static_assert(names.size() == static_cast<std::size_t>(Violation::Code::amount) + 1);
  const int stop = violation.stop.value_or(-1);
  return {names.at(static_cast<std::size_t>(violation.code)), violation.text,
          stop >= 0 && stop < instance.size() ? instance.id(stop) : "", violation.route,
          violation.amount > 0 ? std::optional(violation.amount) : std::nullopt};
}

Assessment assess(const Instance& instance, const Request& request,
                  const std::filesystem::path& plan) {
  const StatedSolution stated = io::read_stated_solution(plan, instance, request.reading);
  // Each repeated visit gets a sentence, so a small request could ask for a huge answer.
  std::size_t visits = stated.unknown_stops.size();
  for (const Route& route : stated.routes) visits += route.size();
  if (visits > 4 * static_cast<std::size_t>(most_visits(instance.problem())) + 10'000)
    throw InputError(fmt::format("the plan has {} visits, far more than there are stops", visits));
  Assessment found{.routes = stated.routes,
                   .cost = instance.true_cost(stated.routes, stated.amounts),
                   .amounts = stated.amounts};
  for (const Violation& violation : check_plan(instance, found.routes, found.amounts))
    found.faults.push_back(fault_of(violation, instance));
  const bool has_side = SideChecker::is_needed(request.search.model);
  if (has_side && found.faults.empty()) {
    translating_gecodes_errors([&] {
      found.side_cost =
          SideChecker(instance, request.search.model).check(found.routes, found.faults);
    });
    found.cost += found.side_cost;
  }
  const bool knows_cost = (!has_side || found.faults.empty()) && found.cost != unlimited;
  add_faults_of_statement(stated, found.faults);
  // Published solutions round or cut their cost to two decimals.
  constexpr double cost_tolerance = 0.011;
  if (stated.cost && knows_cost && std::abs(*stated.cost - found.cost) > cost_tolerance) {
    found.faults.push_back(
        {"wrong_cost", fmt::format("the stated cost is {}, but the routes cost {}",
                                   format_number(*stated.cost), format_cost(found.cost))});
  }
  return found;
}

Record record_for_output(const Assessment& assessment) {
  Record record = assessment.record();
  record.status = Status::feasible;
  record.cost = assessment.cost;
  for (const Fault& fault : assessment.faults)
    record.notes.push_back("This plan breaks a limit: " + fault.message);
  return record;
}

}  // namespace ruta::api
