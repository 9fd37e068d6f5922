#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model_texts.hpp"
#include "ruta/models/capacity_model.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/models/conditions.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta {
namespace {

using models::Condition;

std::string set_of(const Instance& instance, const Condition& condition) {
  std::vector<std::ptrdiff_t> numbers;
  for (const int stop : condition.stops)
    numbers.push_back(std::ranges::lower_bound(instance.customers(), stop) -
                      instance.customers().begin() + 1);
  return fmt::format("{{{}}}", fmt::join(numbers, ", "));
}

}  // namespace

std::string allocation_model_in_minizinc(const Instance& instance, const ModelOptions& options,
                                         int vehicles) {
  const models::Requirements required(instance, models::conditions_of(instance, {}));
  if (required.has_mixed_fleet() || required.has_skills ||
      required.customers != instance.customers())
    throw InputError(
        "the allocation model can be exported only where all vehicles are alike and serve all "
        "stops");
  std::vector<Load> capacities;
  std::vector<Load> demands;
  std::vector<Load> limits;
  std::vector<std::string> parties;
  std::vector<std::string> groups;
  auto max_stops = static_cast<Load>(instance.customers().size());
  for (const Condition& condition : required.conditions) {
    if (condition.is_bond()) {
      parties.push_back(set_of(instance, condition));
    } else if (condition.kind == Condition::Kind::group_limit) {
      groups.push_back(set_of(instance, condition));
      limits.push_back(condition.limit);
    } else if (condition.kind == Condition::Kind::max_stops) {
      max_stops = condition.limit;
    } else {
      Load total = 0;
      for (const int stop : instance.customers())
        total += demands.emplace_back(condition.weight(instance, stop));
      capacities.push_back(std::min(condition.limit, total));
    }
  }
  return fmt::format(
      "{}\n% The problem's data. Customers are in the order of its file.\n"
      "propagation = {};\ncustomers = {};\nvehicles = {};\ndimensions = {};\ncapacity = [{}];\n"
      "demand = array2d(Dimension, Customer, [{}]);\nmax_stops = {};\ntogether = [{}];\ngroup = "
      "[{}];\nlimit = [{}];\n",
      models::capacity_mzn, list_propagations()[static_cast<int>(options.propagation)].name,
      instance.customers().size(), vehicles, capacities.size(), fmt::join(capacities, ", "),
      fmt::join(demands, ", "), max_stops, fmt::join(parties, ", "), fmt::join(groups, ", "),
      fmt::join(limits, ", "));
}

}  // namespace ruta
