#include "ruta/search/fast/network/network.hpp"

#include <boost/pending/disjoint_sets.hpp>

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

/// DistanceUnit::distance() for each pair of these stops, of which the first is the depot.
std::vector<std::int32_t> distance_table(const Instance& instance, const DistanceUnit& unit,
                                         const std::vector<int>& stops) {
  const std::size_t size = stops.size();
  const bool by_ruler = unit.is_exact() && !instance.has_closed_legs();
  const Ruler ruler(instance.problem(), stops);
  const double scale = instance.cost_scale();
  std::vector<std::int32_t> table(size * size);
  std::vector<double> distances(size);
  for (std::size_t row = 0; row < size; ++row) {
    const std::span<double> needed(distances.data(), instance.symmetric() ? row : size);
    if (by_ruler) ruler.measure_from(row, needed);
    for (std::size_t column = 0; column < needed.size(); ++column) {
      table[row * size + column] = by_ruler
                                       ? static_cast<std::int32_t>(scale_up(needed[column], scale))
                                       : unit.distance(stops[row], stops[column]);
    }
    table[row * size] = unit.distance(stops[row], stops[0]);  // Free, with open routes.
  }
  if (instance.symmetric()) {
    for_lower_triangle(size, [&](std::size_t row, std::size_t column) {
      table[column * size + row] = table[row * size + column];
    });
  }
  return table;
}

}  // namespace

Network::Network(const Instance& instance, const Routes& routes)
    : instance_(instance),
      distance_unit_(instance),
      load_unit_(instance),
      time_is_distance_(instance.time_is_distance() && distance_unit_.is_exact()) {
  Route customers;
  for (const Route& route : routes) customers.insert(customers.end(), route.begin(), route.end());
  add_node(instance.depot());
  for (const int stop : customers) add_node(stop);
  size_ = nodes_.size();
  for (Node& node : nodes_) {
    if (instance.partner(node.stop) >= 0) node.partner = node_of(instance.partner(node.stop));
  }
  if (size_ <= most_tabulated) tabulate();
  find_neighbours(customers);
  is_metric_ = keeps_triangle_inequality();
  link_companions();
}

void Network::add_node(int stop) {
  const int depot = instance_.depot();
  node_of_[stop] = static_cast<int>(nodes_.size());
  nodes_.push_back({.stop = stop,
                    .is_pickup = instance_.is_pickup(stop),
                    .demand = load_unit_.demand(stop),
                    .round_trip = Cost{distance_unit_.distance(depot, stop)} +
                                  distance_unit_.distance(stop, depot),
                    .opens = instance_.opens(stop),
                    .closes = instance_.closes(stop),
                    .service = instance_.service(stop)});
}

std::int32_t Network::compute(int from, int to) const {
  return distance_unit_.distance(nodes_[from].stop, nodes_[to].stop);
}

void Network::tabulate() {
  if (instance_.has_windows() && !time_is_distance_) {
    times_.reserve(size_ * size_);
    for (const Node& from : nodes_) {
      for (const Node& to : nodes_) times_.push_back(instance_.travel_time(from.stop, to.stop));
    }
  }
  std::vector<int> stops(size_);
  std::ranges::transform(nodes_, stops.begin(), &Node::stop);
  distances_ = distance_table(instance_, distance_unit_, stops);
  from_rows_ = to_rows_ = distances_.data();
  if (instance_.symmetric()) return;
  transposed_ = distances_;
  for_lower_triangle(size_, [this](std::size_t row, std::size_t column) {
    std::swap(transposed_[row * size_ + column], transposed_[column * size_ + row]);
  });
  to_rows_ = transposed_.data();
}

/// With windows, by the proximity of Vidal et al. (2013), in the better direction.
void Network::find_neighbours(const Route& customers) {
  const int width = is_tabulated() ? 64 : 20;
  if (!instance_.has_windows() || !is_tabulated()) {
    neighbours_ = Neighbours(instance_, customers, width);
    neighbours_.make_room_for_depot();
    return;
  }
  std::vector<double> paces;  // Distance for each unit of time.
  for (int node = 1; node < size(); ++node) {
    paces.push_back((1.0 + distance(0, node)) / (1 + static_cast<double>(travel_time(0, node))));
  }
  std::ranges::sort(paces);
  const double pace = paces.empty() ? 1 : paces[paces.size() / 2];
  constexpr double wait_weight = 0.2;
  constexpr double late_weight = 1;
  const auto proximity = [&](int from, int to) {
    const Time lead = nodes_[from].service + travel_time(from, to);
    const Time wait = std::max<Time>(0, nodes_[to].opens - lead - nodes_[from].closes);
    const Time late = std::max<Time>(0, nodes_[from].opens + lead - nodes_[to].closes);
    return distance(from, to) + pace * (wait_weight * static_cast<double>(wait) +
                                        late_weight * static_cast<double>(late));
  };
  neighbours_ = Neighbours(size() - 1, width, [&](int one, int other) {
    return std::min(proximity(one + 1, other + 1), proximity(other + 1, one + 1));
  });
  neighbours_.make_room_for_depot();
}

/// Tries each node as a detour between a few of its neighbours. In a small problem one shortcut may
/// matter, and assuming nothing costs little.
bool Network::keeps_triangle_inequality() const {
  constexpr int small = 30;
  if (size() <= small || instance_.has_closed_legs()) return false;
  const Problem& problem = instance_.problem();
  if (problem.metric != Metric::matrix && problem.travel_times.empty()) return true;
  const auto is_shortcut = [](Cost detour, Cost direct) {
    return detour + 1 < direct - direct / 10;
  };
  int shortcuts = 0;
  for (int via = 1; via < size(); ++via) {
    const std::span<const int> near = nearest(via, 6);
    for (std::size_t next = 1; next < near.size(); ++next) {
      const auto [from, to] = std::pair(near[next - 1], near[next]);
      const Time stay = travel_time(from, via) + nodes_[via].service + travel_time(via, to);
      shortcuts += static_cast<int>(
          is_shortcut(Cost{distance(from, via)} + distance(via, to), distance(from, to)) ||
          is_shortcut(stay, travel_time(from, to)));
    }
  }
  return shortcuts < size() / 10;
}

void Network::link_companions() {
  next_companion_.resize(size_);
  std::iota(next_companion_.begin(), next_companion_.end(), 0);
  boost::disjoint_sets_with_storage<> rings(size_);
  for (const Rule& rule : instance_.problem().rules) {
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
