#include "ruta/search/fast/strategy/allocator.hpp"

#include <algorithm>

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

bool Allocator::reinsert(std::span<const int> absent, std::int64_t failures) {
  const std::vector<int> routes = routes_on_offer();
  VehicleRoutes offered;
  for (const int route : routes) offered.push_back(plan_.nodes(route));
  const Loading kept(network_.instance(), network_.to_stops(offered));
  // Where nothing is gained by moving a node, it stays.
  const bool prefers_staying = worker_.model().has_side_constraints();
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

bool Allocator::satisfy_side_constraints(const std::function<bool()>& should_stop) {
  constexpr std::int64_t failures = 300;
  constexpr int tries_of_each_size = 3;
  for (int attempt = 0, more = 2; !should_stop(); ++attempt) {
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

/// One at random, if no route is to blame by itself.
std::vector<int> Allocator::refused_routes() {
  std::vector<int> used;
  std::vector<int> refused;
  for (int route = 1; route < plan_.slots(); ++route) {
    if (!plan_.is_used(route)) continue;
    used.push_back(route);
    const VehicleRoute stops{network_.to_stops(Route(plan_.nodes(route))), plan_.kind(route)};
    const auto refuses = [&](const auto& constraint) {
      return !constraint->judge(stops).is_admitted();
    };
    if (std::ranges::any_of(worker_.model().side().each(), refuses)) refused.push_back(route);
  }
  if (refused.empty() && !used.empty())
    refused.push_back(used[worker_.random().below(static_cast<int>(used.size()))]);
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
