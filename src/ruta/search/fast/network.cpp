#include "ruta/search/fast/network.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <limits>
#include <numeric>
#include <utility>

namespace ruta {
namespace {

constexpr std::size_t most_tabulated = 3500;

template <class Cell, class Value>
std::vector<Cell> table_of(std::size_t size, bool symmetric, const Value& value) {
  std::vector<Cell> table(size * size);
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column < (symmetric ? row : size); ++column) {
      const auto cell = static_cast<Cell>(value(static_cast<int>(row), static_cast<int>(column)));
      table[row * size + column] = cell;
      if (symmetric) table[column * size + row] = cell;
    }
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
    time_rows_ =
        table_of<Time>(size_, false, [&](int from, int to) { return travel_time(from, to); });
  }
  if (instance_.distance_bound() > std::numeric_limits<std::int32_t>::max()) return;
  const bool symmetric = instance_.symmetric();
  from_rows_ = table_of<std::int32_t>(size_, symmetric,
                                      [&](int from, int to) { return distance(from, to); });
  if (symmetric) return;
  to_rows_ =
      table_of<std::int32_t>(size_, false, [&](int to, int from) { return distance(from, to); });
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
