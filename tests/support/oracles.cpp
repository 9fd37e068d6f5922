#include "support/oracles.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <random>
#include <tuple>
#include <utility>

#include "support/naive_vehicle.hpp"

namespace ruta::testing {
namespace {

/// A bit for each stop.
using StopSet = unsigned;

StopSet customers_of(const Problem& problem) {
  StopSet customers = 0;
  for (int stop = 0; stop < std::ssize(problem.stops); ++stop) {
    if (!is_depot(problem, stop)) customers |= 1U << stop;
  }
  return customers;
}

bool keeps_rule(const Rule& rule, const Routes& routes) {
  int routes_with_riders = 0;
  for (const Route& route : routes) {
    const auto riders =
        std::ranges::count_if(rule.stops, [&](int stop) { return has(route, stop); });
    if (rule.kind == Rule::Kind::apart && riders > 1) return false;
    if (rule.kind == Rule::Kind::at_most && riders > rule.limit) return false;
    routes_with_riders += riders > 0 ? 1 : 0;
  }
  return rule.kind != Rule::Kind::together || routes_with_riders <= 1;
}

/// A stop or a shipment, or a group of those of which one is served.
struct Order {
  Route members;  ///< A pickup stands for its shipment.
  bool is_optional = true;
  std::pair<int, int> worth;  ///< Its priority, and its number of stops.
};

std::vector<Order> orders_of(const Problem& problem) {
  std::vector<Order> orders;
  std::map<std::string, std::size_t> groups;
  for (int stop = 0; stop < std::ssize(problem.stops); ++stop) {
    if (is_depot(problem, stop) ||
        std::ranges::count(problem.shipments, stop, &Shipment::delivery) > 0)
      continue;
    const auto shipment = std::ranges::find(problem.shipments, stop, &Shipment::pickup);
    const bool is_pickup = shipment != problem.shipments.end();
    const Stop& first = problem.stops[stop];
    const Stop& last = is_pickup ? problem.stops[shipment->delivery] : first;
    const std::string& group = first.group.empty() ? last.group : first.group;
    const std::size_t index =
        group.empty() ? orders.size() : groups.emplace(group, orders.size()).first->second;
    orders.resize(std::max(orders.size(), index + 1));
    Order& order = orders[index];
    order.members.push_back(stop);
    order.is_optional = order.is_optional && first.prize + last.prize > 0;
    order.worth =
        std::max(order.worth, {std::max(first.priority, last.priority), is_pickup ? 2 : 1});
  }
  return orders;
}

/// Judges what ties routes together, and adds what is left out to the cost of the routes.
std::optional<Score> score_whole(const Problem& problem, const std::vector<Order>& orders,
                                 const Routes& routes, double cost) {
  Score score{.cost = cost,
              .routes = static_cast<int>(std::ssize(routes) - std::ranges::count(routes, Route{}))};
  if (score.routes > problem.vehicles.value_or(most_stops)) return std::nullopt;
  for (const Rule& rule : problem.rules) {
    if (!keeps_rule(rule, routes)) return std::nullopt;
  }
  std::vector<int> visits(problem.stops.size());
  for (const Route& route : routes) {
    for (const int stop : route) {
      if (!is_depot(problem, stop) && ++visits[stop] > 1) return std::nullopt;
    }
  }
  for (std::size_t stop = 0; stop < visits.size(); ++stop)
    score.cost += visits[stop] == 0 ? problem.stops[stop].prize : 0;
  for (const Order& order : orders) {
    const auto served =
        std::ranges::count_if(order.members, [&](int it) { return visits[it] > 0; });
    if (served > 1) return std::nullopt;
    if (served == 1 || order.is_optional) continue;
    if (!problem.allow_unserved) return std::nullopt;
    score.missed = {score.missed.first + order.worth.first,
                    score.missed.second + order.worth.second};
  }
  return score;
}

/// One vehicle's cheapest route through each set of customers.
class RouteTable {
 public:
  struct Entry {
    double cost = unlimited;
    Route stops;
  };

  RouteTable(const Problem& problem, const NaiveVehicle& vehicle)
      : entries_(1U << problem.stops.size()), customers_(customers_of(problem)) {
    Route route;
    extend(vehicle, route, 0);
  }

  const Entry& operator[](StopSet stops) const { return entries_[stops]; }

 private:
  // NOLINTNEXTLINE(misc-no-recursion)
  void extend(const NaiveVehicle& vehicle, Route& route, StopSet served) {
    if (!route.empty() && !vehicle.may_begin(route)) return;
    const bool at_customer = !route.empty() && (customers_ >> route.back() & 1) != 0;
    if (at_customer || route == vehicle.locked()) {
      Entry& known = entries_[served];
      if (const double cost = vehicle.cost(route, known.cost); cost < known.cost)
        known = {cost, route};
    }
    const bool may_reload = at_customer || route.size() < vehicle.locked().size();
    for (int stop = 0; 1U << stop < entries_.size(); ++stop) {
      const StopSet customer = customers_ & ~served & 1U << stop;
      if (customer == 0 && !(may_reload && has(vehicle.reloads_at(), stop))) continue;
      route.push_back(stop);
      extend(vehicle, route, served | customer);
      route.pop_back();
    }
  }

  std::vector<Entry> entries_;
  StopSet customers_;
};

class Enumeration {
 public:
  Enumeration(const Problem& problem, bool fewest_first,
              std::function<bool(const Routes&)> side_constraint)
      : problem_(problem),
        orders_(orders_of(problem)),
        vehicles_(NaiveVehicle::all_of(problem)),
        fewest_first_(fewest_first),
        side_constraint_(std::move(side_constraint)),
        routes_(vehicles_.size()) {
    for (int number = 0; number < std::ssize(vehicles_); ++number) {
      const auto is_like = [&](const Pool& it) {
        return vehicles_[it.vehicles[0]].is_like(vehicles_[number]);
      };
      if (const auto pool = std::ranges::find_if(pools_, is_like); pool != pools_.end()) {
        pool->vehicles.push_back(number);
      } else {
        pools_.push_back({{number}, {problem, vehicles_[number]}});
      }
    }
    const auto offers_choice = [](const Order& it) {
      return it.is_optional || it.members.size() > 1;
    };
    may_leave_out_ = problem.allow_unserved || std::ranges::any_of(orders_, offers_choice);
  }

  /// Tries every way to put these customers on the unused vehicles, or on none.
  void extend(StopSet left, double cost, int used) {  // NOLINT(misc-no-recursion)
    if (best_ && rank({cost, used}) >= rank(*best_)) return;
    if (left == 0) return keep(cost);
    const StopSet lowest = left & (~left + 1);
    for (Pool& pool : pools_) {
      if (pool.used == pool.vehicles.size()) continue;
      Route& route = routes_[pool.vehicles[pool.used++]];
      for (StopSet part = left; part > 0; part = (part - 1) & left) {
        if ((part & lowest) == 0 || pool.table[part].cost == unlimited) continue;
        route = pool.table[part].stops;
        extend(left & ~part, cost + pool.table[part].cost, used + 1);
      }
      route.clear();
      --pool.used;
    }
    if (may_leave_out_) extend(left & ~lowest, cost, used);
  }

  [[nodiscard]] std::optional<Optimum> best() const { return best_; }

 private:
  /// Vehicles that are alike.
  struct Pool {
    std::vector<int> vehicles;
    RouteTable table;
    std::size_t used = 0;
  };

  [[nodiscard]] std::tuple<std::pair<int, int>, int, double> rank(const Score& score) const {
    return {score.missed, fewest_first_ ? score.routes : 0, score.cost};
  }

  void keep(double cost) {
    for (std::size_t number = 0; number < vehicles_.size(); ++number) {
      if (routes_[number].size() < vehicles_[number].locked().size()) return;
    }
    const std::optional<Score> score = score_whole(problem_, orders_, routes_, cost);
    if (!score || (best_ && rank(*best_) <= rank(*score))) return;
    Routes in_use = routes_;
    std::erase(in_use, Route{});
    if (!side_constraint_ || side_constraint_(in_use)) best_ = {*score, routes_};
  }

  const Problem& problem_;
  std::vector<Order> orders_;
  std::vector<NaiveVehicle> vehicles_;
  std::vector<Pool> pools_;
  bool fewest_first_;
  bool may_leave_out_ = false;
  std::function<bool(const Routes&)> side_constraint_;
  Routes routes_;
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

std::optional<Score> score_of(const Problem& problem, Routes routes) {
  const std::vector<NaiveVehicle> vehicles = NaiveVehicle::all_of(problem);
  if (problem.fleet.empty() && problem.locked.empty()) std::erase(routes, Route{});
  while (routes.size() > vehicles.size() && routes.back().empty()) routes.pop_back();
  if (routes.size() > vehicles.size()) return std::nullopt;
  routes.resize(vehicles.size());
  double cost = 0;
  for (std::size_t number = 0; number < routes.size(); ++number)
    cost += vehicles[number].cost(routes[number]);
  return cost == unlimited ? std::nullopt : score_whole(problem, orders_of(problem), routes, cost);
}

std::optional<Optimum> enumerate_optimum(
    const Problem& problem, bool fewest_vehicles_first,
    const std::function<bool(const Routes&)>& side_constraint) {
  Enumeration enumeration(problem, fewest_vehicles_first, side_constraint);
  enumeration.extend(customers_of(problem), 0, 0);
  return enumeration.best();
}

}  // namespace ruta::testing
