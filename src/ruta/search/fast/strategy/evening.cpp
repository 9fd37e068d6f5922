#include "ruta/search/fast/strategy/evening.hpp"

#include <algorithm>
#include <numeric>

#include "ruta/problem/balance.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/search/fast/strategy/partition.hpp"

namespace ruta {
namespace {

/// What a stop adds to a route's measure: in its middle, as its first, and by being its last.
struct Step {
  double within = 0;
  double first = 0;
  double home = 0;
};

Step step_to(const Instance& instance, int from, int stop) {
  if (instance.balances(Balance::Measure::stops)) return {1, 1};
  if (instance.balances(Balance::Measure::load))
    return {balanced_load(instance, stop), balanced_load(instance, stop)};
  const bool is_timed = instance.balances(Balance::Measure::duration);
  const auto leg = [&](int one, int other) {
    return is_timed ? instance.true_travel_time(one, other) : instance.true_distance(one, other);
  };
  const double service = is_timed ? instance.problem().stops[stop].service : 0;
  return {leg(from, stop) + service, leg(instance.depot(), stop) + service,
          leg(stop, instance.depot())};
}

class Cutter {
 public:
  Cutter(const Instance& instance, const Routes& routes) : routes_(routes) {
    for (const Route& route : routes) {
      for (int here = instance.depot(); const int stop : route) {
        steps_.push_back(step_to(instance, here, stop));
        total_ += steps_.back().within + steps_.back().home;
        here = stop;
      }
    }
  }

  /// At most so many, with the least largest measure.
  [[nodiscard]] Routes pieces(int count) const {
    constexpr int halvings = 40;
    double low = 0;
    double high = std::min(2 * total_, 1e300);
    for (int step = 0; step < halvings; ++step) {
      const double level = std::midpoint(low, high);
      int needed = 0;
      cut_at(level, [&](int /*stop*/, bool is_first) { needed += is_first ? 1 : 0; });
      (needed <= count ? high : low) = level;
    }
    Routes pieces;
    cut_at(high, [&](int stop, bool is_first) {
      (is_first ? pieces.emplace_back() : pieces.back()).push_back(stop);
    });
    return pieces;
  }

 private:
  void cut_at(double level, const auto& visit) const {
    auto step = steps_.begin();
    for (const Route& route : routes_) {
      for (double measure = unlimited; const int stop : route) {
        const bool is_first = measure + step->within + step->home > level;
        measure = is_first ? step->first : measure + step->within;
        visit(stop, is_first);
        ++step;
      }
    }
  }

  const Routes& routes_;
  std::vector<Step> steps_;
  double total_ = 0;
};

/// See BalanceLevel.
double coarseness_at(double heat) {
  return std::max(0.1, 3 * heat);
}

}  // namespace

Routes spread_out(const Instance& instance, Routes routes, int fleet) {
  if (instance.balance_weight() == 0 || !instance.problem().shipments.empty()) return routes;
  const Routes given = routes;
  const Cutter cutter(instance, given);
  double least = instance.true_cost(routes);
  for (auto count = static_cast<int>(given.size()), failures = 0; count < fleet && failures < 3;) {
    count = std::min(fleet, count + 1 + count / 3);
    Routes pieces = cutter.pieces(count);
    const double cost = std::ssize(pieces) <= fleet ? instance.true_cost(pieces) : unlimited;
    failures = cost < least ? 0 : failures + 1;
    if (cost < least) std::tie(least, routes) = std::pair(cost, std::move(pieces));
  }
  return routes;
}

double dearness_by_balance(const Instance& instance, const VehicleRoutes& routes) {
  const bool by_duration = instance.balances(Balance::Measure::duration);
  if (!by_duration && !instance.balances(Balance::Measure::distance)) return 1;
  double measure = 0;
  double cost = 0;
  double stops = 0;
  for (const VehicleRoute& route : routes) {
    const Vehicle& terms = instance.fleet().kinds()[route.kind].terms;
    for (std::size_t next = 0; next < route.size(); ++next) {
      const Leg leg = instance.true_leg(route.kind, next == 0 ? instance.depot() : route[next - 1],
                                        route[next]);
      if (leg.distance == unlimited) continue;
      measure += by_duration ? leg.time : leg.distance;
      cost += terms.cost_per_distance * leg.distance + terms.cost_per_time * leg.time;
      ++stops;
    }
  }
  if (cost == 0) return 1;
  // These routes may be only some of the plan's.
  const double all_routes =
      static_cast<double>(routes.size()) * std::max(1.0, instance.size() / stops);
  return 1 + instance.balance_weight() * measure / cost / all_routes;
}

std::optional<BalanceLevel> level_of(const Instance& instance, const VehicleRoutes& routes,
                                     double heat) {
  if (!instance.problem().balance) return std::nullopt;
  const Amounts amounts = instance.has_splits() ? amounts_of(instance, routes) : Amounts{};
  std::vector<double> measures;
  for (const VehicleRoute& route : routes) {
    const RouteTotals totals = route_totals(instance, route, vehicle_of_kind(instance, route.kind));
    measures.push_back(
        balanced_measure(instance, route, totals, amounts_on(amounts, measures.size())));
  }
  return BalanceLevel::of(measures, count_stops(routes), coarseness_at(heat));
}

void fit_level(Plan& plan, double heat) {
  if (plan.network().has(Feature::balance)) plan.balance_softly(coarseness_at(heat));
}

double cost_if_even(const Plan& plan, double routes) {
  double measure = 0;
  for (int route = 1; route < plan.slots(); ++route)
    measure += plan.is_used(route) ? plan.finding(route).measure : 0;
  return plan.network().instance().balance_weight() * measure / routes;
}

}  // namespace ruta
