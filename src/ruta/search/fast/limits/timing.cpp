#include "ruta/search/fast/limits/timing.hpp"

#include "ruta/problem/bounds.hpp"
#include "ruta/problem/scaling.hpp"

namespace ruta {

Timing::Timing(const Network& network) : network_(network), drives_(network.size()) {
  const Instance& instance = network.instance();
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    const Bound closes = arrival_bound(instance, kind.terms.shift.closes, network.size());
    const Time loading = kind.start == anywhere ? 0 : instance.service(kind.start);
    const Time leaves = scale_up(kind.terms.shift.opens, instance.time_scale()) + loading;
    nodes_.push_back(
        {.service = loading, .surely_open = closes.safe, .head = {leaves}, .latest = closes.most});
  }
  for (int node = network.kinds(); node < network.size(); ++node) {
    const Bound closes = arrival_bound(
        instance, last_closing(instance.problem().stops[network[node].stop]), network.size());
    nodes_.push_back({network[node].opens, closes.most, network[node].service, closes.safe});
  }
  const std::vector<Stop>& stops = instance.problem().stops;
  for (int node = network.kinds(); network.is_customer(node); ++node) {
    const double release = stops[network[node].stop].release;
    if (release == 0) continue;
    trips_.resize(network.size());
    trips_[node].release = scale_up(release, instance.time_scale());
  }
}

/// Summarises the releases, and makes each reload open no sooner than its trip's last.
void Timing::await_releases(int kind, std::span<const int> nodes) {
  int here = kind;
  for (const int node : nodes) {
    Trip& it = trips_[node];
    it.before = std::exchange(here, node);
    it.head_release =
        network_.is_reload(node) ? 0 : std::max(it.release, trips_[it.before].head_release);
  }
  Time release = 0;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    Trip& it = trips_[*node];
    it.loads = std::max(release, it.head_release);
    release = it.tail_release = network_.is_reload(*node) ? 0 : std::max(release, it.release);
    if (network_.is_reload(*node)) nodes_[*node].opens = std::max(network_[*node].opens, it.loads);
  }
}

/// Loads for a trip, at a reload or at the start of the day.
inline Timing::Clock Timing::load(Clock clock, Time drive, int depot, Time release) const {
  const Node& it = nodes_[depot];
  if (network_.is_depot(depot)) return {std::max(it.head.leaves, release + it.service)};
  const Time begins = std::max({clock.leaves + drive, network_[depot].opens, release});
  const Time late = positive_part(begins - it.closes);
  return {begins - late + it.service, clock.warp + late};
}

/// The head's clock holds only if its last trip is loaded when it was; else that trip is redone.
Time Timing::warp_with_releases(const Splice& splice) const {
  calls_.clear();
  Time release = trips_[splice.tail].tail_release;
  for (auto node = splice.middle.rbegin(); node != splice.middle.rend(); ++node) {
    calls_.emplace_back(*node, release);
    release = network_.is_reload(*node) ? 0 : std::max(release, trips_[*node].release);
  }
  int here = splice.head;
  release = std::max(release, trips_[here].head_release);
  if (release != trips_[here].loads) {
    for (; network_.is_customer(here); here = trips_[here].before) calls_.emplace_back(here, 0);
    calls_.emplace_back(here, release);
    if (network_.is_reload(here)) here = trips_[here].before;
  }
  Clock clock = after(here);
  for (auto call = calls_.rbegin(); call != calls_.rend(); ++call) {
    const auto [node, last_release] = *call;
    const Time drive = network_.travel_time(splice.kind, std::exchange(here, node), node);
    clock = network_.is_customer(node) ? visit(clock, drive, node)
                                       : load(clock, drive, node, last_release);
  }
  return warp(clock, network_.travel_time(splice.kind, here, splice.tail), splice.tail);
}

Time Timing::measure(int kind, std::span<const int> nodes, bool& doubtful) {
  Clock clock = after(kind);
  if (!trips_.empty()) {
    await_releases(kind, nodes);
    const int first = nodes.front();
    clock = load({}, 0, kind, trips_[first].tail_release);
  }
  Time* drive = drives_.data();
  Time margin = no_limit;
  int here = kind;
  for (const int node : nodes) {
    *drive = network_.travel_time(kind, here, node);
    margin = std::min(margin, nodes_[node].surely_open - clock.leaves - *drive);
    nodes_[node].head = clock = visit(clock, *drive++, node);
    here = node;
  }
  *drive = network_.travel_time(kind, here, kind);
  doubtful |= std::min(margin, nodes_[kind].surely_open - clock.leaves - *drive) < 0;
  const Time total = warp(clock, *drive, kind);

  Time latest = nodes_[kind].latest;
  Time tail_warp = 0;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    Node& it = nodes_[*node];
    latest = std::min(it.closes, latest - *drive-- - it.service);
    it.tail_warp = tail_warp += positive_part(it.opens - latest);
    it.latest = latest = std::max(latest, it.opens);
  }
  return total;
}

}  // namespace ruta
