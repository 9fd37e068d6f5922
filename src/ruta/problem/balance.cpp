#include "ruta/problem/balance.hpp"

#include <algorithm>
#include <cmath>

namespace ruta {
namespace {

/// With the default weight, a tenth off the longest route is worth this many tenths of the cost.
constexpr double worth = 0.2;

/// A stop's share of a day, on average.
struct TypicalStop {
  Leg leg;   ///< From the stop before it.
  Leg stem;  ///< From the depot.
  double service = 0;
};

/// A tour's legs are about as long as those to each stop's second nearest neighbour.
Leg leg_to_neighbour(const Instance& instance, int stop) {
  constexpr std::size_t most_compared = 2000;
  const std::vector<int>& customers = instance.customers();
  const std::size_t step = 1 + customers.size() / most_compared;
  std::vector<Leg> legs;
  for (std::size_t index = 0; index < customers.size(); index += step) {
    const Leg leg = instance.true_leg(0, stop, customers[index]);
    if (customers[index] != stop && leg.distance != unlimited) legs.push_back(leg);
  }
  if (legs.empty()) return {};
  const auto second = legs.begin() + std::min<std::ptrdiff_t>(1, std::ssize(legs) - 1);
  std::ranges::nth_element(legs, second, {}, &Leg::distance);
  const double sparsity = std::sqrt(static_cast<double>(step));
  return {second->distance / sparsity, second->time / sparsity};
}

TypicalStop typical_stop(const Instance& instance) {
  constexpr std::size_t most_sampled = 100;
  const std::vector<int>& customers = instance.customers();
  const std::size_t step = 1 + customers.size() / most_sampled;
  const double count = std::ceil(static_cast<double>(customers.size()) / static_cast<double>(step));
  const auto add = [count](Leg& mean, Leg leg) {
    if (leg.distance != unlimited)
      mean = {mean.distance + leg.distance / count, mean.time + leg.time / count};
  };
  TypicalStop typical;
  for (std::size_t index = 0; index < customers.size(); index += step) {
    add(typical.leg, leg_to_neighbour(instance, customers[index]));
    add(typical.stem, instance.true_leg(0, instance.depot(), customers[index]));
    typical.service += instance.problem().stops[customers[index]].service / count;
  }
  return typical;
}

/// Those that loads, hours and stops need; or, of a counted fleet with no fixed costs, all that
/// could be busy.
double likely_routes(const Instance& instance, double work) {
  const Problem& problem = instance.problem();
  const Vehicle& terms = instance.fleet().kinds().front().terms;
  const auto stops = static_cast<double>(instance.customers().size());
  const double hours =
      std::min(terms.max_duration.value_or(unlimited), terms.shift.closes - terms.shift.opens);
  double routes =
      std::max({1.0, hours > 0 ? work / hours : 1, stops / terms.max_stops.value_or(most_stops)});
  for (int d = 0; d < instance.dimensions() && !instance.has_reloads(); ++d) {
    double demand = 0;
    for (const Stop& stop : problem.stops) demand += stop.demand[d];
    routes = std::max(routes, demand / problem.capacity[d]);
  }
  const bool is_counted = problem.fleet.empty()
                              ? problem.vehicles.has_value()
                              : std::ranges::all_of(problem.fleet, [](const Vehicle& row) {
                                  return row.count.has_value();
                                });
  const double fleet = std::min(instance.fleet().size(), problem.vehicles.value_or(most_stops));
  const bool is_free = is_counted && terms.fixed_cost == 0;
  return std::min(fleet, is_free ? std::max(2 * routes, stops / 10) : std::ceil(routes));
}

double with_two_digits(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  return unit < 1 ? std::round(value / unit) / std::round(1 / unit)
                  : std::round(value / unit) * unit;
}

}  // namespace

double balanced_load(const Instance& instance, int stop, std::span<const double> amounts) {
  const Stop& it = instance.problem().stops[stop];
  const double whole = it.demand[0] + (it.collect.empty() ? 0 : it.collect[0]) +
                       std::max(0.0, instance.true_shipped(stop, 0));
  return whole > 0 && instance.units(stop) > 1 && !amounts.empty() ? amounts[0] : whole;
}

double default_balance_weight(const Instance& instance) {
  const auto stops = static_cast<double>(instance.customers().size());
  if (stops == 0) return 0;
  const auto [leg, stem, service] = typical_stop(instance);
  const double work = stops * (leg.time + service);
  const double routes = likely_routes(instance, work);
  const double distance = stops * leg.distance + routes * stem.distance;
  const double duration = work + routes * stem.time;
  double cost = 0;
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    const Vehicle& it = kind.terms;
    cost += routes * it.fixed_cost + it.cost_per_distance * distance + it.cost_per_time * duration;
  }
  cost /= static_cast<double>(instance.fleet().kinds().size());
  double total = instance.balances(Balance::Measure::stops) ? stops : 0;
  if (instance.balances(Balance::Measure::distance)) total = distance;
  if (instance.balances(Balance::Measure::duration)) total = duration;
  for (const int stop : instance.balances(Balance::Measure::load) ? instance.customers() : Route{})
    total += balanced_load(instance, stop);
  return cost > 0 && total > 0 ? with_two_digits(worth * cost * routes / total) : 1;
}

}  // namespace ruta
