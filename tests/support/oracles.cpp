#include "support/oracles.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

namespace ruta::testing {
namespace {

constexpr double slack = 1e-9;

double leg(const Problem& problem, int from, int to) {
  if (from == to || (problem.open_routes && to == problem.depot)) return 0;
  if (problem.metric == Metric::matrix) return problem.distances[from * problem.stops.size() + to];
  const Point a = problem.stops[from].location.value_or(Point{});
  const Point b = problem.stops[to].location.value_or(Point{});
  const double exact = std::hypot(a.x - b.x, a.y - b.y);
  if (problem.rounding == Rounding::nearest) return std::floor(exact + 0.5);
  return problem.rounding == Rounding::dimacs ? std::floor(10 * exact + slack) / 10 : exact;
}

bool keeps_precedence(const Problem& problem, const Route& route) {
  return std::ranges::all_of(problem.shipments, [&](const Shipment& shipment) {
    const auto pickup = std::ranges::find(route, shipment.pickup);
    const auto delivery = std::ranges::find(route, shipment.delivery);
    return delivery == route.end() ? pickup == route.end() : pickup < delivery;
  });
}

bool keeps_capacity(const Problem& problem, const Route& route, std::size_t dimension) {
  const auto demand = [&](int stop) {
    return problem.stops[stop].demand.empty() ? 0 : problem.stops[stop].demand[dimension];
  };
  double load = 0;
  for (const int stop : route) load += demand(stop);
  double peak = load;
  for (const int stop : route) {
    load -= demand(stop);
    for (const Shipment& shipment : problem.shipments) {
      if (shipment.pickup == stop) load += shipment.amount[dimension];
      if (shipment.delivery == stop) load -= shipment.amount[dimension];
    }
    peak = std::max(peak, load);
  }
  return peak <= problem.capacity[dimension] + slack;
}

/// Infinite if the route is infeasible.
double route_cost(const Problem& problem, Route route) {
  if (!keeps_precedence(problem, route)) return unlimited;
  for (std::size_t dimension = 0; dimension < problem.capacity.size(); ++dimension) {
    if (!keeps_capacity(problem, route, dimension)) return unlimited;
  }
  double length = 0;
  double service = 0;
  int here = problem.depot;
  double clock = problem.stops[here].window.opens;
  route.push_back(problem.depot);
  for (const int stop : route) {
    const double distance = leg(problem, here, stop);
    if (distance == unlimited) return unlimited;
    const bool timed =
        !problem.travel_times.empty() && !(problem.open_routes && stop == problem.depot);
    clock +=
        timed ? problem.travel_times[here * problem.stops.size() + stop] : distance / problem.speed;
    if (clock == unlimited) return unlimited;
    clock = std::max(clock, problem.stops[stop].window.opens);
    if (clock > problem.stops[stop].window.closes + slack) return unlimited;
    clock += problem.stops[stop].service;
    service += problem.stops[stop].service;
    length += distance;
    here = stop;
  }
  if (problem.speed != 1 || problem.clock_times || !problem.travel_times.empty()) service = 0;
  return length + service > problem.max_length + slack ? unlimited : length;
}

bool keeps_rules(const Problem& problem, const Route& route) {
  if (problem.max_stops && std::ssize(route) > *problem.max_stops) return false;
  return std::ranges::all_of(problem.rules, [&](const Rule& rule) {
    const auto riders = std::ranges::count_if(
        rule.stops, [&](int stop) { return std::ranges::count(route, stop) > 0; });
    if (rule.kind == Rule::Kind::together) return riders == 0 || riders == std::ssize(rule.stops);
    return riders <= (rule.kind == Rule::Kind::apart ? 1 : rule.limit);
  });
}

class Enumeration {
 public:
  Enumeration(const Problem& problem, bool fewest_first,
              std::function<bool(const Routes&)> side_constraint)
      : problem_(problem),
        fewest_first_(fewest_first),
        side_constraint_(std::move(side_constraint)),
        cheapest_(1U << problem.stops.size(), -1) {}

  /// Tries every partition of the stops in the bit set `left`.
  void extend(unsigned left, double cost) {  // NOLINT(misc-no-recursion)
    if (left == 0) return keep(cost);
    if (problem_.vehicles && std::ssize(groups_) == *problem_.vehicles) return;
    const unsigned lowest = left & (~left + 1);
    for (unsigned part = left; part > 0; part = (part - 1) & left) {
      if ((part & lowest) == 0 || cheapest(part) == unlimited) continue;
      groups_.push_back(members(part));
      extend(left & ~part, cost + cheapest(part));
      groups_.pop_back();
    }
  }

  [[nodiscard]] std::optional<Optimum> best() const { return best_; }

 private:
  static Route members(unsigned part) {
    Route route;
    for (int stop = 0; (part >> stop) != 0; ++stop) {
      if (((part >> stop) & 1U) != 0) route.push_back(stop);
    }
    return route;
  }

  double cheapest(unsigned part) {
    double& cost = cheapest_[part];
    if (cost >= 0) return cost;
    cost = unlimited;
    Route route = members(part);
    if (!keeps_rules(problem_, route)) return cost;
    if (problem_.shipments.empty() && !problem_.capacity.empty() &&
        !keeps_capacity(problem_, route, 0)) {
      return cost;
    }
    do {
      cost = std::min(cost, route_cost(problem_, route));
    } while (std::ranges::next_permutation(route).found);
    return cost;
  }

  void keep(double cost) {
    const Optimum found{cost, static_cast<int>(groups_.size())};
    const auto rank = [&](const Optimum& it) {
      return std::pair(fewest_first_ ? it.routes : 0, it.cost);
    };
    if (best_ && rank(*best_) <= rank(found)) return;
    if (!side_constraint_ || side_constraint_(groups_)) best_ = found;
  }

  const Problem& problem_;
  bool fewest_first_;
  std::function<bool(const Routes&)> side_constraint_;
  std::vector<double> cheapest_;
  Routes groups_;
  std::optional<Optimum> best_;
};

}  // namespace

Problem random_problem(unsigned seed, int customers, int stops_per_route) {
  std::mt19937 random(seed);
  const auto up_to = [&](unsigned most) { return static_cast<double>(random() % (most + 1)); };
  Problem problem;
  problem.name = "random";
  problem.rounding = Rounding::nearest;
  problem.capacity = {std::max(10.0, 6.0 * stops_per_route)};
  for (int stop = 0; stop <= customers; ++stop) {
    problem.stops.push_back(
        {.location = Point{up_to(100), up_to(100)}, .demand = {stop == 0 ? 0 : 1 + up_to(9)}});
  }
  return problem;
}

std::optional<Optimum> enumerate_optimum(
    const Problem& problem, bool fewest_vehicles_first,
    const std::function<bool(const Routes&)>& side_constraint) {
  Enumeration enumeration(problem, fewest_vehicles_first, side_constraint);
  enumeration.extend(((1U << problem.stops.size()) - 1) & ~(1U << problem.depot), 0);
  return enumeration.best();
}

}  // namespace ruta::testing
