#include "ruta/search/fast/network.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <limits>
#include <numeric>
#include <utility>

#include "ruta/problem/metric.hpp"
#include "ruta/problem/scaling.hpp"

namespace ruta {
namespace {

/// Calls copy(row, column) for each cell below the diagonal, in tiles that fit the cache.
template <class Copy>
void for_lower_triangle(std::size_t size, const Copy& copy) {
  constexpr std::size_t tile = 32;
  for (std::size_t left = 0; left < size; left += tile) {
    for (std::size_t row = left; row < size; ++row) {
      for (std::size_t column = left; column < std::min(row, left + tile); ++column) {
        copy(row, column);
      }
    }
  }
}

/// Instance::distance() for each pair of these stops, of which the first is the depot.
std::vector<std::int32_t> distance_table(const Instance& instance, const std::vector<int>& stops) {
  const std::size_t size = stops.size();
  const Ruler ruler(instance.problem(), stops);
  const double scale = instance.cost_scale();
  std::vector<std::int32_t> table(size * size);
  std::vector<double> distances(size);
  for (std::size_t row = 0; row < size; ++row) {
    const std::span<double> needed(distances.data(), instance.symmetric() ? row : size);
    ruler.measure_from(row, needed);
    std::ranges::transform(needed, &table[row * size], [scale](double distance) {
      return static_cast<std::int32_t>(scale_up(distance, scale));
    });
    // With open routes the way back is free.
    table[row * size] = static_cast<std::int32_t>(instance.distance(stops[row], stops[0]));
  }
  if (instance.symmetric()) {
    for_lower_triangle(size, [&](std::size_t row, std::size_t column) {
      table[column * size + row] = table[row * size + column];
    });
  }
  return table;
}

}  // namespace

Network::Network(const Instance& instance, const Routes& routes) : instance_(instance) {
  Route customers;
  for (const Route& route : routes) customers.insert(customers.end(), route.begin(), route.end());
  add_node(instance.depot());
  for (const int stop : customers) add_node(stop);
  size_ = nodes_.size();
  for (Node& node : nodes_) {
    if (instance.partner(node.stop) >= 0) node.partner = node_of(instance.partner(node.stop));
  }
  neighbours_ = Neighbours(instance, customers, size_ <= most_tabulated ? 64 : 20);
  neighbours_.make_room_for_depot();
  link_companions();
  if (size_ <= most_tabulated) tabulate();
}

void Network::add_node(int stop) {
  node_of_[stop] = static_cast<int>(nodes_.size());
  nodes_.push_back({.stop = stop,
                    .is_pickup = instance_.is_pickup(stop),
                    .demand = instance_.dimensions() > 0 ? instance_.demand(stop, 0) : 0,
                    .round_trip = instance_.length({&stop, 1}),
                    .opens = instance_.opens(stop),
                    .closes = instance_.closes(stop),
                    .service = instance_.service(stop)});
}

void Network::tabulate() {
  if (instance_.has_windows() && !instance_.time_is_distance()) {
    time_rows_.reserve(size_ * size_);
    for (const Node& from : nodes_) {
      for (const Node& to : nodes_) time_rows_.push_back(instance_.travel_time(from.stop, to.stop));
    }
  }
  if (instance_.distance_bound() > std::numeric_limits<std::int32_t>::max()) return;
  std::vector<int> stops(size_);
  std::ranges::transform(nodes_, stops.begin(), &Node::stop);
  from_rows_ = distance_table(instance_, stops);
  if (instance_.symmetric()) return;
  to_rows_ = from_rows_;
  for_lower_triangle(size_, [this](std::size_t row, std::size_t column) {
    std::swap(to_rows_[row * size_ + column], to_rows_[column * size_ + row]);
  });
}

void Network::link_companions() {
  next_companion_.resize(size_);
  std::iota(next_companion_.begin(), next_companion_.end(), 0);
  boost::disjoint_sets_with_storage<> rings(size_);
  const auto link = [&](int a, int b) {
    if (rings.find_set(a) == rings.find_set(b)) return;
    rings.union_set(a, b);
    std::swap(next_companion_[a], next_companion_[b]);  // Splices two rings into one.
    has_companions_ = true;
  };
  for (int node = 1; node < size(); ++node) {
    if (nodes_[node].is_pickup) link(node, nodes_[node].partner);
  }
  for (const Rule& rule : instance_.problem().rules) {
    if (rule.kind != Rule::Kind::together) continue;
    for (const int stop : rule.stops) link(node_of(rule.stops.front()), node_of(stop));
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

Routes Network::to_nodes(Routes routes) const {
  for (Route& route : routes) route = to_nodes(std::move(route));
  return routes;
}

Routes Network::to_stops(Routes routes) const {
  for (Route& route : routes) route = to_stops(std::move(route));
  return routes;
}

Cost Network::length(const Route& nodes) const {
  Cost length = 0;
  int here = 0;
  for (const int node : nodes) length += distance(std::exchange(here, node), node);
  return length + distance(here, 0);
}

}  // namespace ruta
