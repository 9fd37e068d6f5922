#include "ruta/bound/relaxation.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <numeric>
#include <span>

#include "ruta/bound/supports.hpp"
#include "ruta/problem/bounds.hpp"
#include "ruta/problem/metric.hpp"

namespace ruta::bound {
namespace {

/// Halves the stops along their longest side, again and again.
void sort_by_place(const Problem& problem, std::span<int> stops) {
  if (stops.size() <= 4) return;
  const auto side = [&](double Point::*axis) {
    const auto along = [&](int stop) { return embed(problem, stop).*axis; };
    const auto [least, most] = std::ranges::minmax(stops, {}, along);
    return along(most) - along(least);
  };
  constexpr std::array axes{&Point::x, &Point::y, &Point::z};
  double Point::*const axis = *std::ranges::max_element(axes, {}, side);
  const std::size_t half = std::bit_floor(stops.size() - 1);
  std::ranges::nth_element(stops, stops.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [&](int stop) { return std::pair(embed(problem, stop).*axis, stop); });
  sort_by_place(problem, stops.first(half));
  sort_by_place(problem, stops.subspan(half));
}

/// How many loads it makes, summed over the kinds of vehicle that can carry any of it.
double tightness(const Freight& freight) {
  const double total = std::accumulate(freight.weight.begin(), freight.weight.end(), 0.0);
  double loads = 0;
  for (const Load capacity : freight.capacity)
    loads += capacity > 0 ? total / static_cast<double>(capacity) : 0;
  return loads;
}

/// On one trip.
int most_nodes(const Freight& freight) {
  std::vector<Load> rising(freight.weight.begin() + 1, freight.weight.end());
  std::ranges::sort(rising);
  std::partial_sum(rising.begin(), rising.end(), rising.begin());
  return static_cast<int>(std::ranges::upper_bound(rising, std::ranges::max(freight.capacity)) -
                          rising.begin());
}

Load total_of(const Freight& freight) {
  return std::reduce(freight.weight.begin(), freight.weight.end()) +
         std::reduce(freight.shipped.begin(), freight.shipped.end());
}

void simplify(Freight& freight) {
  const Load total = total_of(freight);
  Load factor = 0;
  for (std::size_t node = 0; node < freight.weight.size(); ++node)
    factor = std::gcd(factor, std::gcd(freight.weight[node], freight.shipped[node]));
  factor = std::max<Load>(factor, 1);
  for (Load& it : freight.weight) it /= factor;
  for (Load& it : freight.shipped) it /= factor;
  for (Load& it : freight.capacity) it = std::min(it, total) / factor;
}

/// The count of stops comes first.
std::vector<Freight> freights_of(const Instance& instance, const std::vector<int>& stop_of) {
  std::vector<Freight> all(1 + 2 * instance.dimensions());
  const auto add = [&](int index, Load weight, Load shipped) {
    all[index].weight.push_back(weight);
    all[index].shipped.push_back(std::max<Load>(0, shipped));
  };
  for (const int stop : stop_of) {
    add(0, instance.is_customer(stop) ? 1 : 0, 0);
    for (int d = 0; d < instance.dimensions(); ++d) {
      add(1 + 2 * d, instance.demand(stop, d), -instance.shipped(stop, d));
      add(2 + 2 * d, instance.collected(stop, d), instance.shipped(stop, d));
    }
  }
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    all[0].capacity.push_back(kind.terms.max_stops.value_or(ruta::most_stops));
    for (int index = 1; index < std::ssize(all); ++index) {
      const int d = (index - 1) / 2;
      all[index].capacity.push_back(capacity_bound(instance, d, kind.terms.capacity[d]).most);
    }
  }
  for (Freight& freight : all) simplify(freight);
  return all;
}

bool is_order_plain(const Instance& instance) {
  const auto pays_for_distance = [](const Fleet::Kind& kind) {
    return kind.terms.cost_per_distance > 0;
  };
  return supports::cheapest_order.admits(features_of(instance)) &&
         std::ranges::all_of(instance.fleet().kinds(), pays_for_distance);
}

}  // namespace

Relaxation::Relaxation(const Instance& problem, int routes)
    : instance(problem), cheapest_order_serves(is_order_plain(problem)) {
  number_nodes();
  form_rows();
  weigh();
  most_routes = instance.has_reloads() ? size() - 1 : routes;
  Load required = 0;
  for (const Row& row : rows) {
    if (!row.is_required) continue;
    required += weight[std::ranges::min(row.nodes, {}, [this](int node) { return weight[node]; })];
  }
  fewest_routes = static_cast<int>((required + largest_capacity - 1) / largest_capacity);
}

void Relaxation::number_nodes() {
  stop_of = instance.customers();
  if (instance.has_locations()) sort_by_place(instance.problem(), stop_of);
  stop_of.insert(stop_of.begin(), instance.depot());
  node_of.assign(instance.size(), depot);
  for (int node = 1; node < size(); ++node) node_of[stop_of[node]] = node;
}

void Relaxation::form_rows() {
  row_of.assign(size(), -1);
  std::map<int, int> row_of_group;
  for (int node = 1; node < size(); ++node) {
    const int position = stop_of[node];
    const std::span<const int> group = instance.alternatives(position);
    // A delivery is served if its pickup is the one of its group that is.
    const bool is_member = std::ranges::count(group, position) > 0;
    const auto [entry, is_new] =
        row_of_group.emplace(is_member ? group.front() : position, rows.size());
    if (is_new)
      rows.push_back({{}, !instance.is_optional(position) && (is_member || group.size() == 1)});
    rows[entry->second].nodes.push_back(node);
    row_of[node] = entry->second;
    prizes += prize(node);
  }
}

void Relaxation::weigh() {
  const std::vector<Freight> all = freights_of(instance, stop_of);
  most_stops = size() - 1;
  for (const Freight& freight : all) {
    most_stops = std::min(most_stops, most_nodes(freight));
    if (total_of(freight) > std::ranges::min(freight.capacity)) freights.push_back(freight);
  }
  tightest = *std::ranges::max_element(all, {}, tightness);
  weight = tightest.weight;
  capacity = tightest.capacity;
  // A path may come back to a node, so a cycle that weighs nothing would never end. A few such
  // nodes remember each other, and get a weight too small to matter.
  const Load weightless = std::count(weight.begin() + 1, weight.end(), 0);
  const bool are_few =
      weightless <= most_weightless && std::ranges::max(capacity) < (Load{1} << 40);
  const Load scale = are_few ? weightless + 1 : 1;
  const Load least =
      are_few ? 1 : std::max<Load>(1, std::ranges::max(capacity) / (8 * std::max(most_stops, 1)));
  for (int node = 1; node < size(); ++node)
    weight[node] = weight[node] == 0 ? least : scale * weight[node];
  for (Load& it : capacity) it = scale * it + least * std::min<Load>(weightless, most_stops);
  largest_capacity = std::max<Load>(1, std::ranges::max(capacity));
  total_weight = std::reduce(weight.begin(), weight.end());
}

Route Relaxation::stops_of(const Path& path) const {
  Route stops;
  stops.reserve(path.size());
  for (const int node : path) stops.push_back(stop_of[node]);
  return stops;
}

}  // namespace ruta::bound
