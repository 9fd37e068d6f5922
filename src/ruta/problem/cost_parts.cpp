#include <algorithm>

#include "ruta/problem/balance.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/splitting.hpp"

namespace ruta {

double balanced_measure(const Instance& instance, std::span<const int> route,
                        const RouteTotals& totals, const RouteAmounts& amounts) {
  if (instance.balances(Balance::Measure::duration)) return totals.duration;
  if (instance.balances(Balance::Measure::distance)) return totals.length;
  const bool counts_stops = instance.balances(Balance::Measure::stops);
  double sum = 0;
  for (std::size_t place = 0; instance.problem().balance && place < route.size(); ++place) {
    if (!instance.is_customer(route[place])) continue;
    sum += counts_stops
               ? 1
               : balanced_load(instance, route[place],
                               amounts.empty() ? std::span<const double>{} : amounts[place]);
  }
  return sum;
}

CostParts cost_parts(const Instance& instance, const Routes& routes, const Amounts& amounts) {
  const Fleet& fleet = instance.fleet();
  const bool lacks_amounts = amounts.empty() && instance.balances(Balance::Measure::load);
  const Amounts likely = lacks_amounts ? likely_amounts(instance, routes) : Amounts{};
  CostParts parts;
  long double total = 0;  // Wider than its terms, so that decimals add up to the nearest double.
  double largest = 0;
  std::vector<bool> served(instance.size());
  for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
    const Route& route = routes[vehicle];
    if (route.empty() || (fleet.is_numbered() && vehicle >= fleet.size())) continue;
    RouteTotals totals;
    if (instance.costs_length()) {
      totals.cost = totals.parts.distance = instance.true_length(route);
    } else {
      totals = route_totals(instance, route, vehicle);
    }
    for (double CostParts::*part : {&CostParts::distance, &CostParts::fixed, &CostParts::time,
                                    &CostParts::overtime, &CostParts::late, &CostParts::changes})
      parts.*part += totals.parts.*part;
    total += totals.cost;
    largest =
        std::max(largest, balanced_measure(instance, route, totals,
                                           amounts_on(lacks_amounts ? likely : amounts, vehicle)));
    for (const int stop : route) served[stop] = true;
  }
  for (const int stop : instance.customers()) {
    const double forgone = served[stop] ? 0 : instance.problem().stops[stop].prize;
    parts.prizes += forgone;
    total += forgone;
  }
  if (instance.balance_weight() > 0) parts.balance = instance.balance_weight() * largest;
  parts.total = static_cast<double>(total + parts.balance);
  return parts;
}

}  // namespace ruta
