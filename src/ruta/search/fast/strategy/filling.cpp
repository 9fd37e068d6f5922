#include "ruta/search/fast/strategy/filling.hpp"

#include <algorithm>
#include <utility>

#include "ruta/problem/obstacles.hpp"
#include "ruta/search/fast/strategy/partition.hpp"

namespace ruta {
namespace {

constexpr std::size_t district_size = 200;
/// So many stops get a hasty look even when time is up, or a run with none could give nothing.
constexpr int always_placed = 2000;

}  // namespace

Route by_district(const Instance& instance, const Route& stops, Random& random) {
  if (stops.size() <= district_size) return stops;
  VehicleRoutes singles;
  for (const int stop : stops) singles.push_back({{stop}});
  Route sorted;
  for (const VehicleRoutes& district :
       partition(instance, std::move(singles), static_cast<int>(2 * stops.size() / district_size),
                 random)) {
    for (const Route& single : district) sorted.push_back(single.front());
  }
  return sorted;
}

Cost Filling::elbow_room(int node) const {
  return network_.distance(node, network_.neighbours(node).front());
}

/// Many shipments may have one end in common, so each takes its turn by the other.
std::vector<int> Filling::unserved(bool optional) const {
  std::vector<int> nodes;
  for (int end = network_.customer(0); end < network_.customer(network_.customer_count()); ++end) {
    const int partner = network_[end].partner;
    if (partner != 0 && std::pair(elbow_room(end), end) < std::pair(elbow_room(partner), partner))
      continue;
    const int node = network_.is_delivery(end) ? partner : end;
    const int stop = network_[node].stop;
    const std::span<const int> group = instance_.alternatives(stop);
    if (space_.plan.is_covered(node) || network_[node].is_optional != optional) continue;
    if (group.front() != stop && !instance_.is_locked(stop)) continue;
    const auto is_hopeless = [&](int member) { return obstacle_of(instance_, member).has_value(); };
    if (instance_.problem().allow_unserved && !instance_.is_locked(stop) &&
        std::ranges::all_of(group, is_hopeless))
      continue;
    nodes.push_back(node);
  }
  if (network_.has(Feature::precedences))
    std::ranges::stable_sort(nodes, {}, [this](int node) { return network_[node].depth; });
  return nodes;
}

/// First gives each node a place that is free, and then makes room for the rest. Batches let the
/// clock be read, and keep each shake short.
bool Filling::serve_in_batches(std::vector<int>& absent, const Patience& patience) {
  const bool was_hasty = !fill_free_places(absent);
  const bool may_leave_out = instance_.problem().allow_unserved;
  const bool is_large = std::cmp_greater(network_.size(), district_size);
  bool has_room = true;  // To judge by the last batch.
  std::vector<int> left;
  for (std::size_t first = 0; first < absent.size(); first += district_size) {
    const std::span part =
        std::span(absent).subspan(first, std::min(district_size, absent.size() - first));
    std::vector<int> batch(part.begin(), part.end());
    if (is_large && run_.is_too_late_to_start()) {
      ran_out_of_time_ = ran_out_of_time_ || (was_hasty && has_room);
    } else if (left.empty() || (may_leave_out && was_hasty && has_room)) {
      serve_absent(space_, batch, left.empty() ? patience : Patience{0});
      has_room = 10 * batch.size() < 9 * part.size();
    }
    left.insert(left.end(), batch.begin(), batch.end());
  }
  absent = std::move(left);
  return absent.empty();
}

/// Leaves in `absent` the nodes that have none. It hurries when it would otherwise take too much
/// of the search's time, and returns false if it had to.
bool Filling::fill_free_places(std::vector<int>& absent) {
  constexpr double share = 0.4;
  const double seconds = run_.seconds_left();
  const std::size_t batch_size = network_.is_tabulated() ? district_size : district_size / 4;
  const std::vector<int> nodes = std::exchange(absent, {});
  Plan& plan = space_.plan;
  space_.set_weights(prohibitive_weights());
  bool was_thorough = true;
  for (std::size_t first = 0; first < nodes.size(); first += batch_size) {
    const std::span part =
        std::span(nodes).subspan(first, std::min(batch_size, nodes.size() - first));
    const double done = static_cast<double>(first) / static_cast<double>(nodes.size());
    const bool hurries =
        first > 0 && (run_.seconds_left() < seconds * (1 - share * done) || run_.overdue());
    was_thorough = was_thorough && !hurries;
    Ruin batch{.removed = {part.begin(), part.end()}};
    const bool has_time =
        !hurries || !run_.is_too_late_to_start() || network_.size() <= always_placed;
    if (has_time && plan.is_feasible()) {
      space_.reinsertion.place_what_fits(batch,
                                         hurries ? Reinsertion::in_haste : Reinsertion::everywhere);
    }
    if (!plan.is_feasible()) batch.removed.assign(part.begin(), part.end());
    plan.is_feasible() ? plan.commit() : plan.undo();
    absent.insert(absent.end(), batch.removed.begin(), batch.removed.end());
  }
  return was_thorough;
}

bool Filling::descend() {
  constexpr int nodes_at_a_time = 50;
  const double until = std::min(1.0, worker_.fraction() + 0.05);
  if (!network_.is_tabulated() || worker_.fraction() >= 1) return false;
  Plan& plan = space_.plan;
  space_.set_weights(prohibitive_weights());
  std::vector<int> nodes;
  for (int index = 0; index < network_.customer_count() && worker_.fraction() < until;) {
    nodes.clear();
    for (; index < network_.customer_count() && std::ssize(nodes) < nodes_at_a_time; ++index)
      nodes.push_back(network_.customer(index));
    std::erase_if(nodes, [&](int node) { return !plan.is_served(node); });
    space_.shake.settle(nodes);
    if (network_.has_reloads()) remove_idle_reloads(plan);
    plan.is_feasible() ? plan.commit() : plan.undo();
  }
  return true;
}

}  // namespace ruta
