#include <cmath>
#include <map>
#include <utility>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/network/proximity.hpp"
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

/// Enters DistanceUnit::distance() for each pair of these stops, in a table with wider rows.
void fill_distances(const Instance& instance, const DistanceUnit& unit,
                    const std::vector<int>& stops, std::int32_t* table, std::size_t width) {
  const std::size_t size = stops.size();
  const bool by_ruler = unit.is_exact() && !instance.has_closed_legs();
  const Ruler ruler(instance.problem(), stops);
  const double scale = instance.cost_scale();
  std::vector<double> distances(size);
  for (std::size_t row = 0; row < size; ++row) {
    const std::span<double> needed(distances.data(), instance.symmetric() ? row : size);
    if (by_ruler) ruler.measure_from(row, needed);
    for (std::size_t column = 0; column < needed.size(); ++column) {
      table[row * width + column] = by_ruler
                                        ? static_cast<std::int32_t>(scale_up(needed[column], scale))
                                        : unit.distance(stops[row], stops[column]);
    }
  }
  if (!instance.symmetric()) return;
  for_lower_triangle(size, [&](std::size_t row, std::size_t column) {
    table[column * width + row] = table[row * width + column];
  });
}

}  // namespace

std::int32_t Network::ask_instance(int from, int to) const {
  return from == to ? 0 : distance_unit_.distance(nodes_[from].stop, stop_reached(to));
}

/// A closed leg is barred, and where time costs money it must not cost a fortune as well.
Time Network::compute_time(int kind, int from, int to) const {
  if (from == to) return 0;
  if (time_unit_.is_instances()) return instance_.leg_time(nodes_[from].stop, stop_reached(to));
  const double time = instance_.true_leg(kind, nodes_[from].stop, stop_reached(to)).time;
  return time == unlimited ? 0 : std::min(time_unit_.up(time), time_unit_.ceiling());
}

Time Network::compute_service(int kind, int from, int to) const {
  const double time = instance_.true_service(kind, nodes_[from].stop, nodes_[to].stop);
  return std::min(time_unit_.up(time), time_unit_.ceiling());
}

bool Network::shares_site(int from, int to) const {
  if (is_depot(to) || nodes_[from].stop == anywhere) return false;
  const std::vector<Stop>& stops = instance_.problem().stops;
  const std::optional<int>& site = stops[nodes_[to].stop].site;
  return site && site == stops[nodes_[from].stop].site;
}

void Network::prepare_distances(const NetworkScope& scope) {
  if (size_ - kinds() + stocked_kinds_.size() <= scope.most_tabulated && size_ <= most_tabulated) {
    tabulate_distances();
  } else if (Plane::suits(instance_, features_)) {
    std::vector<int> stops;
    for (const Node& node : nodes_) stops.push_back(node.stop);
    plane_ = Plane(instance_, distance_unit_, stops);
  }
}

void Network::tabulate_distances() {
  std::vector<int> stops;
  for (int node = kinds(); node < size(); ++node) stops.push_back(nodes_[node].stop);
  distances_.resize(size_ * size_);
  if (!stops.empty())
    fill_distances(instance_, distance_unit_, stops, &distances_[kinds() * (size_ + 1)], size_);
  bool symmetric = instance_.symmetric();
  for (const int depot : stocked_kinds_) {
    symmetric = symmetric && nodes_[depot].stop == stop_reached(depot);
    for (int node = 0; node < size(); ++node) {
      distances_[depot * size_ + node] = compute(depot, node);
      distances_[node * size_ + depot] = compute(node, depot);
    }
  }
  from_rows_ = to_rows_ = distances_.data();
  if (symmetric) return;
  transposed_ = distances_;
  for_lower_triangle(size_, [this](std::size_t row, std::size_t column) {
    std::swap(transposed_[row * size_ + column], transposed_[column * size_ + row]);
  });
  to_rows_ = transposed_.data();
}

/// Kinds with one profile and one speed share a table. The first always gets one.
void Network::tabulate_times() {
  constexpr std::size_t most_cells = 4'000'000;
  if (!has(Feature::windows) && time_unit_.is_instances()) return;
  std::map<std::pair<std::optional<int>, std::optional<double>>, const Time*> tables;
  const auto is_needed = [this](int node) { return !is_depot(node) || kinds_[node].stock > 0; };
  for (const int kind : stocked_kinds_) {
    if (kinds_[kind].pace > 0) continue;
    const Vehicle& terms = instance_.fleet().kinds()[kind].terms;
    const Time*& table = tables[{terms.profile, terms.speed}];
    if (table == nullptr && times_.size() * size_ * size_ <= most_cells) {
      std::vector<Time>& times = times_.emplace_back();
      times.resize(size_ * size_);
      for (int from = 0; from < size(); ++from) {
        for (int to = 0; to < size() && is_needed(from); ++to)
          times[from * size_ + to] = is_needed(to) ? compute_time(kind, from, to) : 0;
      }
      table = times.data();
    }
    kinds_[kind].times = table;
  }
}

void Network::find_neighbours(const Route& customers, int reach) {
  const bool is_annealed_whole = !plane_.empty() && size_ <= most_in_plane;
  const auto width = static_cast<int>((is_tabulated() ? 64 : (is_annealed_whole ? 40 : 20)) *
                                      std::min<std::size_t>(customers_per_served_, 3));
  const bool goes_by_distance =
      !features_.has_any({Feature::windows, Feature::backhauls, Feature::shipments}) ||
      !is_tabulated() || customers.empty();
  neighbours_ = goes_by_distance ? Neighbours(instance_, customers, width, reach)
                                 : Neighbours(customer_count(), width, Proximity(*this));
  neighbours_.renumber_from(kinds());
}

/// Tries each node as a detour between a few of its neighbours. In a small problem one shortcut may
/// matter, and assuming nothing costs little.
bool Network::keeps_triangle_inequality() const {
  constexpr int small = 30;
  if (customer_count() < small || instance_.has_closed_legs()) return false;
  const Problem& problem = instance_.problem();
  if (problem.metric != Metric::matrix && problem.travel_times.empty()) return true;
  const auto is_shortcut = [](Cost detour, Cost direct) {
    return detour + 1 < direct - direct / 10;
  };
  int shortcuts = 0;
  for (int via = kinds(); via < first_reload_; ++via) {
    const std::span<const int> near = neighbours(via).first(6);
    for (std::size_t next = 1; next < near.size(); ++next) {
      const auto [from, to] = std::pair(near[next - 1], near[next]);
      const Time stay = travel_time(any_kind(), from, via) + nodes_[via].service +
                        travel_time(any_kind(), via, to);
      shortcuts += static_cast<int>(
          is_shortcut(Cost{distance(from, via)} + distance(via, to), distance(from, to)) ||
          is_shortcut(stay, travel_time(any_kind(), from, to)));
    }
  }
  return shortcuts < customer_count() / 10;
}

}  // namespace ruta
