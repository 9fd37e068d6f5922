#include "ruta/evaluation/network/cost_rates.hpp"

#include <algorithm>

namespace ruta {
namespace {

/// In the user's money, for one of the user's units of the problem's own distances.
double money_per_distance(const Instance& instance, int kind,
                          std::span<const std::pair<int, int>> legs) {
  const Vehicle& terms = instance.fleet().kinds()[kind].terms;
  if (terms.cost_per_time == 0 && !terms.profile) return terms.cost_per_distance;
  const Problem& problem = instance.problem();
  if (!terms.profile && (terms.speed || problem.travel_times.empty()))
    return terms.cost_per_distance +
           least_wage(terms) * instance.least_congestion() / terms.speed.value_or(problem.speed);
  double money = 0;
  double distance = 0;
  for (const auto& [from, to] : legs) {
    const Leg leg = instance.true_leg(kind, from, to);
    if (leg.distance == unlimited || instance.leg_distance(from, to) > instance.ordinary_bound())
      continue;
    money += terms.cost_per_distance * leg.distance + least_wage(terms) * leg.time;
    distance += instance.true_distance(from, to);
  }
  return distance > 0 ? money / distance : terms.cost_per_distance;
}

/// The loading at the start is paid for whatever the route.
double money_per_route(const Instance& instance, const Fleet::Kind& kind) {
  const double loading = kind.start == anywhere ? 0 : instance.problem().stops[kind.start].service;
  return kind.terms.fixed_cost + least_wage(kind.terms) * loading;
}

}  // namespace

CostRates::CostRates(const Instance& instance, const DistanceUnit& unit,
                     std::span<const std::pair<int, int>> legs) {
  const std::vector<Fleet::Kind>& fleet = instance.fleet().kinds();
  double mean = 0;
  for (int kind = 0; kind < std::ssize(fleet); ++kind) {
    kinds.push_back(
        {money_per_route(instance, fleet[kind]), money_per_distance(instance, kind, legs)});
    mean += (kinds.back().rate - mean) / (kind + 1);
  }
  if (mean == 0) mean = 1;
  per_money = instance.cost_scale() / static_cast<double>(unit.unit()) / mean;
  for (Kind& kind : kinds) kind = {kind.fixed * per_money, kind.rate / mean};
  least_rate = std::ranges::min(kinds, {}, &Kind::rate).rate;
  const auto time_cost = [](const Fleet::Kind& kind) { return least_wage(kind.terms); };
  per_service = per_money * time_cost(*std::ranges::min_element(fleet, {}, time_cost));
}

}  // namespace ruta
