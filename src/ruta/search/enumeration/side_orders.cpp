#include "ruta/search/enumeration/side_orders.hpp"

#include <algorithm>

#include "ruta/problem/checker.hpp"

namespace ruta {
namespace {

constexpr std::size_t most_stops_permuted = 7;
constexpr std::int64_t most_orders_tried = 60'000;

}  // namespace

SideOrders::SideOrders(Worker& worker)
    : worker_(worker), side_(worker.model().side()), steps_left_(most_orders_tried) {}

std::optional<SideOrders::Admitted> SideOrders::best_of(const VehicleRoutes& routes, double room) {
  best_.reset();
  room_ = room;
  if (!side_.traits().sees_order) {
    judge(routes, 0);
  } else if (side_.may_admit_allocation(routes)) {
    VehicleRoutes ordered = routes;
    try_orders(ordered, 0, 0);
  }
  return best_;
}

const std::vector<PricedRoute>& SideOrders::orders_of(const VehicleRoute& cheapest) {
  const Instance& instance = worker_.run().instance();
  const auto [known, is_new] = orders_.try_emplace({cheapest.kind, cheapest});
  std::vector<PricedRoute>& orders = known->second;
  if (!is_new) return orders;
  const int vehicle = vehicle_of_kind(instance, cheapest.kind);
  // Other orders might need other reloads.
  const bool lists_all =
      cheapest.size() <= most_stops_permuted && !instance.has_reloads() && steps_left_ > 0;
  is_complete_ = is_complete_ && lists_all;
  Route order = cheapest;
  const auto free = order.begin() + std::ssize(instance.fleet().kinds()[cheapest.kind].locked);
  if (lists_all) std::sort(free, order.end());
  do {
    --steps_left_;
    if (check_route(instance, order, vehicle).empty())
      orders.push_back({route_totals(instance, order, vehicle).cost, order});
  } while (lists_all && std::next_permutation(free, order.end()));
  std::ranges::stable_sort(orders, {}, &PricedRoute::cost);
  return orders;
}

void SideOrders::try_orders(VehicleRoutes& routes, std::size_t next, double extra) {
  if (next == routes.size()) return judge(routes, extra);
  const VehicleRoute cheapest = routes[next];
  const std::vector<PricedRoute>& orders = orders_of(cheapest);
  for (const PricedRoute& order : orders) {
    const double more = extra + order.cost - orders.front().cost;
    if (more + side_.traits().least_cost.value_or(-unlimited) >= room_) break;
    if (--steps_left_ < 0 || worker_.run().fraction(0) >= 0.5) {
      is_complete_ = false;
      break;
    }
    routes[next] = {order.stops, cheapest.kind};
    try_orders(routes, next + 1, more);
  }
  routes[next] = cheapest;
}

void SideOrders::judge(const VehicleRoutes& routes, double extra) {
  const SideFinding found =
      side_.judge(routes, worker_.effort(worker_.run().options().cp_failures));
  is_complete_ = is_complete_ && found.verdict != Verdict::unknown;
  if (!found.is_admitted() || extra + found.cost >= room_) return;
  room_ = extra + found.cost;
  best_ = {routes, room_};
}

}  // namespace ruta
