#include "ruta/evaluation/network/network.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <cmath>
#include <numeric>
#include <unordered_set>
#include <utility>

#include "ruta/evaluation/rank.hpp"

namespace ruta {

Network::Network(const Instance& instance, const VehicleRoutes& routes, const Route& others,
                 const NetworkScope& scope)
    : instance_(instance),
      features_(features_of(instance)),
      distance_unit_(instance),
      load_unit_(instance),
      time_unit_(instance, features_, (instance.has_reloads() ? 2 : 1) * instance.size()),
      kinds_count_(static_cast<int>(instance.fleet().kinds().size())),
      kinds_(kinds_count_) {
  add_depots(scope.stock);
  Route customers;
  for (const Route& route : routes) {
    std::ranges::copy_if(route, std::back_inserter(customers),
                         [&](int stop) { return instance.is_customer(stop); });
  }
  if (instance.has_splits()) {
    std::unordered_set<int> seen;
    std::erase_if(customers, [&](int stop) { return !seen.insert(stop).second; });
  }
  const auto is_due = [&](int stop) {
    return !instance.is_optional(stop) && instance.alternatives(stop).size() == 1;
  };
  const std::size_t served =
      customers.size() + (scope.leaves_out ? 0 : std::ranges::count_if(others, is_due));
  customers.insert(customers.end(), others.begin(), others.end());
  customers_per_served_ = std::clamp<std::size_t>(
      (customers.size() + served / 2) / std::max<std::size_t>(served, 1), 1, 5);
  for (const int stop : customers) {
    node_of_[stop] = static_cast<int>(nodes_.size());
    add_node(stop);
  }
  first_spare_ = static_cast<int>(nodes_.size());
  pair_shipments();
  if (instance.has_splits()) add_spare_parts(routes);
  first_reload_ = static_cast<int>(nodes_.size());
  add_reloads(routes);
  size_ = nodes_.size();
  if (has_splits()) parts_.resize(size_);

  prepare_distances(scope);
  if (is_tabulated() && !time_is_distance_) tabulate_times();
  rank_kinds();
  find_neighbours(customers, scope.district);
  is_metric_ = keeps_triangle_inequality() && !has_reloads() && !has(Feature::precedences);
  describe_kinds();
  link_companions();
  if (has(Feature::precedences)) link_precedences();
  offer_choices(scope.leaves_out);
}

Window Network::hours(int stop) const {
  const std::vector<Stop>& stops = instance_.problem().stops;
  if (!instance_.is_walked()) return {stops[stop].window.opens, last_closing(stops[stop])};
  const Window own{stops[stop].window.opens, instance_.deadline(stop)};
  const double ride = instance_.max_ride(stop);
  if (ride == unlimited || has(Feature::handling) || instance_.is_locked(stop)) return own;
  const int other = instance_.partner(stop);
  const Window its{stops[other].window.opens, instance_.deadline(other)};
  const double service = stops[instance_.is_pickup(stop) ? stop : other].service;
  const Window lead = instance_.is_pickup(stop) ? Window{-service - ride, -service}
                                                : Window{service, service + ride};
  return {std::max(own.opens, its.opens + lead.opens),
          std::clamp(its.closes + lead.closes, 0.0, own.closes)};
}

void Network::add_node(int stop) {
  const Stop& it = instance_.problem().stops[stop];
  const auto [opens, closes] = hours(stop);
  nodes_.push_back({.stop = stop,
                    .demand = load_unit_.demand(stop),
                    .opens = time_unit_.up(opens),
                    .closes = time_unit_.down(closes),
                    .due = time_unit_.down(std::min(closes, last_closing(it))),
                    .service = time_unit_.up(it.service),
                    .release = time_unit_.up(it.release)});
}

/// Enough for twice the trips that the loads need. Those in locked routes get nodes of their own.
void Network::add_reloads(const VehicleRoutes& routes) {
  const std::vector<Fleet::Kind>& fleet = instance_.fleet().kinds();
  double trips = 8;
  for (int node = kinds(); instance_.has_reloads() && node < first_spare_; ++node) {
    double share = 0.1;  // Release times and windows ask for trips too.
    for (int d = 0; d < instance_.dimensions(); ++d) {
      const auto load = static_cast<double>(instance_.demand(nodes_[node].stop, d) +
                                            instance_.collected(nodes_[node].stop, d));
      share = std::max(share, load / static_cast<double>(instance_.capacity(d) + 1));
    }
    trips += 3 * share;
  }
  int in_use = 0;
  for (const Route& route : routes) {
    in_use += static_cast<int>(
        std::ranges::count_if(route, [&](int stop) { return !instance_.is_customer(stop); }));
  }
  reloads_per_depot_ = in_use + static_cast<int>(std::min<double>(trips, first_reload_ - kinds()));
  for (int kind = 0; kind < kinds(); ++kind) {
    for (const int depot : *fleet[kind].terms.reloads_at) {
      const auto [first, is_new] = node_of_.emplace(depot, static_cast<int>(nodes_.size()));
      for (int copy = 0; is_new && copy < reloads_per_depot_; ++copy) add_node(depot);
      kinds_[kind].reloads.push_back(first->second);
    }
  }
  for (const VehicleRoute& route : routes) {
    for (const int stop : fleet[route.kind].locked) {
      if (!instance_.is_customer(stop)) add_node(stop);
      const int node =
          instance_.is_customer(stop) ? node_of(stop) : static_cast<int>(nodes_.size()) - 1;
      nodes_[node].is_locked = true;
      kinds_[route.kind].locked.push_back(node);
    }
  }
}

/// The delivery of a locked pickup needs no partner: only one vehicle may take it, after its lock.
void Network::pair_shipments() {
  for (int node = kinds(); node < first_spare_; ++node) {
    const int stop = nodes_[node].stop;
    if (instance_.partner(stop) < 0 || instance_.is_locked(stop)) continue;
    nodes_[node].partner = node_of(instance_.partner(stop));
    nodes_[node].is_pickup = instance_.is_pickup(stop);
  }
}

void Network::link_companions() {
  next_companion_.resize(size_);
  std::iota(next_companion_.begin(), next_companion_.end(), 0);
  boost::disjoint_sets_with_storage<> rings(size_);
  for (const Rule& rule : instance_.rules()) {
    if (rule.kind != Rule::Kind::together) continue;
    for (const int stop : rule.stops) {
      if (!has_stop(stop)) continue;
      const auto [a, b] = std::pair(node_of(rule.stops.front()), node_of(stop));
      if (rings.find_set(a) == rings.find_set(b)) continue;
      rings.union_set(a, b);
      std::swap(next_companion_[a], next_companion_[b]);  // Splices two rings into one.
      has_companions_ = true;
    }
  }
}

void Network::link_precedences() {
  for (int node = kinds(); node < first_spare_; ++node) {
    const std::optional<int> first = instance_.problem().stops[nodes_[node].stop].after;
    if (first && !instance_.is_done(nodes_[node].stop)) nodes_[node].after = node_of(*first);
  }
  std::vector<int> line;
  for (int node = kinds(); node < first_spare_; ++node) {
    for (int it = node; nodes_[it].after != 0 && nodes_[it].depth == 0; it = nodes_[it].after)
      line.push_back(it);
    for (; !line.empty(); line.pop_back())
      nodes_[line.back()].depth = nodes_[nodes_[line.back()].after].depth + 1;
  }
}

void Network::offer_choices(bool leaves_out) {
  next_alternative_.resize(size_);
  std::iota(next_alternative_.begin(), next_alternative_.end(), 0);
  // More than serving one stop costs. Rank decides in the end, so this only has to lead the way.
  double bonus = 0;
  const Cost longest_leg = instance_.ordinary_bound() / distance_unit_.unit() + 1;
  const auto longest = static_cast<double>(longest_leg);
  for (const Kind& kind : kinds_)
    bonus = std::max(bonus, 2 * kind.fixed + 2 * longest * std::max(1.0, kind.rate));
  const std::vector<Stop>& stops = instance_.problem().stops;
  for (int index = kinds(); index < first_spare_; ++index) {
    Node& node = nodes_[index];
    // An order that is served in part elsewhere must be served here too.
    if (is_delivery(index) ||
        (may_split(index) && parts_[index].units < instance_.units(node.stop)))
      continue;
    const std::span<const int> group = instance_.alternatives(node.stop);
    if (group.front() != node.stop && std::ranges::count(group, node.stop) > 0) {
      std::swap(next_alternative_[index], next_alternative_[node_of(group.front())]);
    }
    node.weight =
        leaves_out && !instance_.is_locked(node.stop) ? weight_of(instance_, node.stop) : 0;
    node.is_optional = node.weight > 0 || instance_.is_optional(node.stop);
    if (!node.is_optional && group.size() == 1) continue;
    has_choices_ = true;
    for (const int end : {index, node.partner}) {
      if (end != 0)
        node.prize += rates_.per_money * stops[nodes_[end].stop].prize -
                      rates_.per_service * stops[nodes_[end].stop].service;
    }
    const std::int64_t priority = node.weight / instance_.size();
    const double weight = static_cast<double>(node.weight % instance_.size() +
                                              priority * std::min(customer_count(), 20));
    node.reward = node.prize + weight * (bonus + std::abs(node.prize));
    greatest_bonus_ = std::max(greatest_bonus_, node.reward - node.prize);
  }
}

Route Network::to_nodes(Route stops) const {
  for (int& stop : stops) stop = node_of(stop);
  return stops;
}

Route Network::to_stops(Route nodes) const {
  for (int& node : nodes) node = nodes_[node].stop;
  return nodes;
}

VehicleRoutes Network::to_nodes(VehicleRoutes routes) const {
  for (VehicleRoute& route : routes) {
    const Route& locked = kinds_[route.kind].locked;
    for (std::size_t index = 0; index < route.size(); ++index) {
      route[index] = index < locked.size() ? locked[index] : node_of(route[index]);
    }
  }
  if (has_splits()) tell_parts_apart(routes);
  return routes;
}

VehicleRoutes Network::to_stops(VehicleRoutes routes) const {
  for (Route& route : routes) route = to_stops(std::move(route));
  return routes;
}

Cost Network::length(const VehicleRoute& nodes) const {
  Cost length = 0;
  int here = nodes.kind;
  for (const int node : nodes) length += distance(std::exchange(here, node), node);
  return length + distance(here, nodes.kind);
}

}  // namespace ruta
