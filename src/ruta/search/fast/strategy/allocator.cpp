#include "ruta/search/fast/strategy/allocator.hpp"

#include <algorithm>
#include <numeric>

#include "ruta/search/fast/moves/insertion.hpp"

namespace ruta {
namespace {

Insertion cheapest_on(Plan& plan, int node, int route) {
  const Network::Node& it = plan.network()[node];
  PricedScan scan(plan, it.partner == 0 || it.is_pickup ? node : it.partner, unlimited);
  scan.along(route);
  return scan.best();
}

}  // namespace

Allocator::Allocator(Plan& plan, Worker& worker, VehicleRoutes elsewhere)
    : plan_(plan),
      network_(plan.network()),
      worker_(worker),
      elsewhere_(elsewhere.size()),
      mirror_(std::move(elsewhere)),
      loading_(network_.instance(), {}) {}

bool Allocator::plugins_admit() {
  if (!worker_.model().has_plugin_constraints()) return true;
  snapshot_.update(plan_, mirror_, elsewhere_, [this](int node) { return network_[node].stop; });
  loading_.assign(network_.instance(), mirror_);
  return worker_.model().plugins_admit(loading_.groups, loading_.kinds);
}

bool Allocator::has_changed() const {
  const auto has_new_kind = [this](int route) {
    return plan_.kind(route) != plan_.former_vehicle(route).kind;
  };
  return std::ranges::any_of(plan_.touched(), has_new_kind) ||
         std::ranges::any_of(plan_.edited_nodes(), [this](int node) {
           return plan_[node].route != plan_.former(node).route;
         });
}

bool Allocator::reinsert(std::span<const int> absent, std::int64_t failures) {
  const std::vector<int> routes = routes_on_offer();
  VehicleRoutes offered;
  for (const int route : routes) offered.push_back(plan_.nodes(route));
  const Loading kept(network_.instance(), network_.to_stops(offered));
  // Where nothing is gained by moving a node, it stays.
  const bool prefers_staying = worker_.model().has_plugin_constraints();
  const auto price = [&](int stop, int vehicle) -> Cost {
    const int node = network_.node_of(stop);
    if (prefers_staying && plan_.former(node).route == routes[vehicle]) return -no_limit;
    return static_cast<Cost>(
        std::clamp(cheapest_on(plan_, node, routes[vehicle]).value, -0x1p60, 0x1p60));
  };
  std::vector<int> vehicle_of;
  Route nodes;
  for (const int node : absent) {
    if (!network_.is_customer(node) || network_.is_delivery(node)) continue;
    nodes.push_back(node);
    if (network_[node].is_pickup) nodes.push_back(network_[node].partner);
  }
  const Route stops = network_.to_stops(nodes);
  if (worker_.model().reinsert(kept.groups, stops, price, worker_.effort(failures), vehicle_of,
                               kept.kinds) != Verdict::feasible) {
    return false;
  }
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const int node = nodes[index];
    if (network_.is_delivery(node)) continue;
    apply(plan_, node, cheapest_on(plan_, node, routes[vehicle_of[index]]));
  }
  return true;
}

/// Those in use at the last commit, and a few more as far as the fleet allows.
std::vector<int> Allocator::routes_on_offer() {
  constexpr int most_spare = 2;
  std::vector<int> spare;  // Kinds.
  for (int kind = 0; kind < network_.kinds(); ++kind) {
    int unused = network_.kind(kind).stock;
    for (int route = 1; route < plan_.slots(); ++route) {
      const Plan::Vehicle& was = plan_.former_vehicle(route);
      unused -= static_cast<int>(was.kind == kind && !plan_.is_depot(was.first));
    }
    spare.insert(spare.end(), std::clamp(unused, 0, most_spare), kind);
  }
  if (network_.kinds() > 1) worker_.random().shuffle(spare);
  spare.resize(std::clamp(plan_.fleet() - plan_.former_used(), 0,
                          std::min(4, static_cast<int>(spare.size()))));
  plan_.reserve(plan_.former_used() + static_cast<int>(spare.size()));
  std::vector<int> routes;
  for (int route = 1; route < plan_.slots(); ++route) {
    if (plan_.is_depot(plan_.former_vehicle(route).first)) {
      if (spare.empty()) continue;
      plan_.equip(route, spare.back());
      spare.pop_back();
    }
    routes.push_back(route);
  }
  return routes;
}

bool Allocator::satisfy_plugins() {
  constexpr std::int64_t failures = 300;
  constexpr int tries_of_each_size = 3;
  if (plugins_admit()) return true;
  for (int attempt = 0, more = 2; !worker_.run().overdue(); ++attempt) {
    std::vector<int> routes = refused_routes();
    add_neighbouring_routes(routes, routes.size() * (1 + more / 2) + more);
    std::vector<int> freed;
    for (const int route : routes) plan_.remove(plan_.vehicle(route).first, network_.size(), freed);
    if (reinsert(freed, failures)) {
      plan_.commit();
      return true;
    }
    plan_.undo();
    if (std::ssize(routes) == plan_.used()) break;
    if (attempt % tries_of_each_size == tries_of_each_size - 1) more *= 2;
  }
  return false;
}

/// Which routes are blamed depends on their order, so that is drawn anew each time.
std::vector<int> Allocator::refused_routes() {
  std::vector<int> order(plan_.slots() - 1);
  std::iota(order.begin(), order.end(), 1);
  std::erase_if(order, [this](int route) { return !plan_.is_used(route); });
  worker_.random().shuffle(order);
  VehicleRoutes routes;
  for (const int route : order) routes.push_back(plan_.nodes(route));
  const Loading loading(network_.instance(), network_.to_stops(routes));
  std::vector<int> refused = worker_.model().refused_by_plugins(loading.groups, loading.kinds);
  if (refused.empty()) refused.push_back(0);
  for (int& route : refused) route = order[route];
  return refused;
}

/// Breadth first, so that each of the routes given gets its nearest.
void Allocator::add_neighbouring_routes(std::vector<int>& routes, std::size_t wanted) {
  std::vector<bool> is_taken(plan_.slots());
  for (const int route : routes) is_taken[route] = true;
  const auto take = [&](int node) {
    const int route = plan_[node].route;
    if (route == no_route || is_taken[route] || routes.size() >= wanted) return false;
    is_taken[route] = true;
    routes.push_back(route);
    return true;
  };
  for (std::size_t next = 0; next < routes.size();) {  // They grow meanwhile.
    for (const int node : plan_.nodes(routes[next++])) {
      if (!network_.is_customer(node)) continue;
      for (const int other : network_.neighbours(node)) {
        if (take(other)) break;
      }
    }
  }
  for (int node = 0; node < network_.size(); ++node) take(node);
}

}  // namespace ruta
