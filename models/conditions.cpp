#include "ruta/models/conditions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "ruta/problem/bounds.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::models {
namespace {

/// A stop that may be left out binds no others together.
Condition condition_of(const Rule& rule, const std::vector<int>& required) {
  const bool is_bond = rule.kind == Rule::Kind::together;
  Condition condition{.kind = is_bond ? Condition::Kind::together : Condition::Kind::group_limit,
                      .stops = rule.stops,
                      .limit = rule.kind == Rule::Kind::at_most ? rule.limit : 1,
                      .rule = &rule};
  if (is_bond)
    std::erase_if(condition.stops,
                  [&](int stop) { return !std::ranges::binary_search(required, stop); });
  return condition;
}

/// A limit on all customers, which limit(terms) gives for each kind of vehicle.
template <class Limit>
Condition limit_on_everyone(const Instance& instance, Condition::Kind kind, int dimension,
                            const Limit& limit) {
  Condition condition{.kind = kind, .dimension = dimension, .stops = instance.customers()};
  for (const Fleet::Kind& vehicle : instance.fleet().kinds())
    condition.limits.push_back(limit(vehicle.terms));
  condition.limit = std::ranges::max(condition.limits);
  if (std::ranges::min(condition.limits) == condition.limit) condition.limits.clear();
  return condition;
}

/// Over all of a vehicle's trips.
Condition load_condition(const Instance& instance, Condition::Kind kind, int dimension) {
  return limit_on_everyone(instance, kind, dimension, [&](const Vehicle& terms) {
    const Load each = capacity_bound(instance, dimension, terms.capacity[dimension]).most;
    const double trips = most_trips(terms);
    return trips * static_cast<double>(each + 1) < static_cast<double>(no_limit)
               ? each * static_cast<Load>(trips)
               : no_limit;
  });
}

std::string describe_capacity(const Instance& instance, const Condition& condition) {
  std::string text = "the vehicles' capacities";
  if (condition.limits.empty())
    text = "capacity " +
           format_number(instance.fleet().kinds()[0].terms.capacity[condition.dimension]);
  if (condition.kind == Condition::Kind::collection) text += " for collections";
  if (instance.dimensions() == 1) return text;
  return fmt::format("{} ({})", text, load_name(instance, condition.dimension));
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
  for (int d = 0; d < instance.dimensions(); ++d)
    conditions.push_back(load_condition(instance, load, d));
  const bool collects =
      std::ranges::any_of(problem.stops, [](const Stop& it) { return !it.collect.empty(); });
  for (int d = 0; collects && d < instance.dimensions(); ++d)
    conditions.push_back(load_condition(instance, collection, d));
  Condition stops = limit_on_everyone(instance, max_stops, 0, [](const Vehicle& terms) {
    return terms.max_stops.value_or(most_stops);
  });
  if (stops.limit < most_stops || !stops.limits.empty()) conditions.push_back(std::move(stops));
  if (instance.fleet().bars_any()) conditions.push_back({.kind = skills});
  for (const Shipment& goods : problem.shipments) {
    conditions.push_back({.kind = shipment, .stops = {goods.pickup, goods.delivery}});
  }
  const std::vector<int> required = instance.required_customers();
  for (const Rule& rule : problem.rules) conditions.push_back(condition_of(rule, required));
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
    case Condition::Kind::collection:
      return describe_capacity(instance, condition);
    case Condition::Kind::skills:
      return "the skills and vehicles that stops need";
    case Condition::Kind::max_stops:
      if (!condition.limits.empty()) return "the vehicles' limits on stops";
      return fmt::format("at most {} stops on a route", condition.limit);
    case Condition::Kind::shipment:
      return fmt::format("the shipment from {} to {}", instance.id(condition.stops[0]),
                         instance.id(condition.stops[1]));
    case Condition::Kind::plugin:
      return condition.extension->describe();
    default:
      return ruta::describe(instance, *condition.rule);
  }
}

Requirements::Requirements(const Instance& problem, std::vector<Condition> chosen)
    : instance(problem),
      customers(problem.required_customers()),
      conditions(std::move(chosen)),
      leader(problem.size()) {
  std::iota(leader.begin(), leader.end(), 0);
  for (const Condition& condition : conditions) {
    if (condition.kind == Condition::Kind::plugin) has_plugin_constraints = true;
    if (condition.kind == Condition::Kind::skills) has_skills = true;
    if (!condition.is_bond()) continue;
    for (const int stop : condition.stops) {
      const int first = find_leader(leader, condition.stops.front());
      leader[find_leader(leader, stop)] = first;
    }
  }
  for (int stop = 0; stop < instance.size(); ++stop) leader[stop] = find_leader(leader, stop);
}

}  // namespace ruta::models
