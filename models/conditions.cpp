#include "ruta/models/conditions.hpp"

#include <fmt/format.h>

#include <numeric>

#include "ruta/problem/bounds.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::models {
namespace {

Condition condition_of(const Rule& rule) {
  const bool is_bond = rule.kind == Rule::Kind::together;
  return {.kind = is_bond ? Condition::Kind::together : Condition::Kind::group_limit,
          .stops = rule.stops,
          .limit = rule.kind == Rule::Kind::at_most ? rule.limit : 1,
          .rule = &rule};
}

std::string describe_capacity(const Instance& instance, int dimension) {
  const std::string text = "capacity " + format_number(instance.problem().capacity[dimension]);
  if (instance.dimensions() == 1) return text;
  return fmt::format("{} ({})", text, load_name(instance, dimension));
}

int find_leader(std::vector<int>& leader, int stop) {
  while (leader[stop] != stop) stop = leader[stop] = leader[leader[stop]];
  return stop;
}

}  // namespace

std::vector<Condition> conditions_of(const Instance& instance,
                                     const std::vector<Extension>& plugin_constraints) {
  using enum Condition::Kind;
  const Problem& problem = instance.problem();
  std::vector<Condition> conditions;
  conditions.reserve(instance.dimensions() + 1 + problem.shipments.size() + problem.rules.size());
  for (int d = 0; d < instance.dimensions(); ++d) {
    conditions.push_back({.kind = load,
                          .dimension = d,
                          .stops = instance.customers(),
                          .limit = capacity_bound(instance, d).most});
  }
  if (problem.max_stops) {
    conditions.push_back(
        {.kind = max_stops, .stops = instance.customers(), .limit = *problem.max_stops});
  }
  for (const Shipment& goods : problem.shipments) {
    conditions.push_back({.kind = shipment, .stops = {goods.pickup, goods.delivery}});
  }
  for (const Rule& rule : problem.rules) conditions.push_back(condition_of(rule));
  for (const Extension& constraint : plugin_constraints) {
    conditions.push_back({.kind = Condition::Kind::plugin, .extension = &constraint});
  }
  return conditions;
}

Load common_weight(const Instance& instance, const Condition& condition) {
  Load factor = 0;
  for (const int stop : condition.stops)
    factor = std::gcd(factor, condition.weight(instance, stop));
  return std::max<Load>(factor, 1);
}

std::string describe(const Instance& instance, const Condition& condition) {
  switch (condition.kind) {
    case Condition::Kind::load:
      return describe_capacity(instance, condition.dimension);
    case Condition::Kind::max_stops:
      return fmt::format("at most {} stops on a route", condition.limit);
    case Condition::Kind::shipment:
      return fmt::format("the shipment from {} to {}", instance.id(condition.stops[0]),
                         instance.id(condition.stops[1]));
    case Condition::Kind::plugin:
      return fmt::format("the constraint '{}' of plug-in {}", condition.extension->name,
                         condition.extension->file);
    default:
      return ruta::describe(instance, *condition.rule);
  }
}

Requirements::Requirements(const Instance& problem, std::vector<Condition> chosen)
    : instance(problem), conditions(std::move(chosen)), leader(problem.size()) {
  std::iota(leader.begin(), leader.end(), 0);
  for (const Condition& condition : conditions) {
    if (condition.kind == Condition::Kind::plugin) has_plugin_constraints = true;
    if (!condition.is_bond()) continue;
    for (const int stop : condition.stops) {
      const int first = find_leader(leader, condition.stops.front());
      leader[find_leader(leader, stop)] = first;
    }
  }
  for (int stop = 0; stop < instance.size(); ++stop) leader[stop] = find_leader(leader, stop);
}

}  // namespace ruta::models
