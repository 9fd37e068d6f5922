#include "ruta/evaluation/resources/timing.hpp"

#include <utility>

namespace ruta {

Timing::Timing(const Network& network) : network_(network), is_doubtful_(network.size()) {
  const TimeUnit& unit = network.time_unit();
  const std::vector<Stop>& stops = network.instance().problem().stops;
  for (const Fleet::Kind& kind : network.instance().fleet().kinds()) {
    const Bound closes = unit.bound(kind.terms.shift.closes);
    const Time loading = kind.start == anywhere ? 0 : unit.up(stops[kind.start].service);
    const Time leaves = unit.up(kind.terms.shift.opens) + loading;
    nodes_.push_back(
        {.service = loading, .surely_open = closes.safe, .head = {leaves}, .latest = closes.most});
  }
  for (int node = network.kinds(); node < network.size(); ++node) {
    const Bound closes = unit.bound(network.hours(network[node].stop).closes);
    nodes_.push_back({network[node].opens, closes.most, network[node].service, closes.safe});
    if (network[node].release == 0 || !network.is_customer(node)) continue;
    trips_.resize(network.size());
    trips_[node].release = network[node].release;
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

void Timing::update(const RouteChange& change) {
  const int kind = change.kind;
  // A release holds up the stops before its own.
  const RouteChange route = trips_.empty() ? change : RouteChange{kind, change.nodes};
  int here = route.last_kept_head();
  Clock clock = after(here);
  if (!trips_.empty()) {
    await_releases(kind, route.nodes);
    clock = load({}, 0, kind, trips_[route.nodes.front()].tail_release);
  }
  bool doubtful = is_doubtful_[here] != 0;
  for (const int node : route.new_heads()) {
    const Time drive = network_.travel_time(kind, std::exchange(here, node), node);
    doubtful |= clock.leaves + drive > nodes_[node].surely_open;
    nodes_[node].head = clock = visit(clock, drive, node);
    is_doubtful_[node] = doubtful ? 1 : 0;
  }

  int next = route.first_kept_tail();
  Time latest = nodes_[next].latest;
  Time tail_warp = nodes_[next].tail_warp;
  for (const int node : Backwards{route.new_tails()}) {
    Node& it = nodes_[node];
    const Time drive = network_.travel_time(kind, node, std::exchange(next, node));
    latest = std::min(it.closes, latest - drive - it.service);
    it.tail_warp = tail_warp += positive_part(it.opens - latest);
    it.latest = latest = std::max(latest, it.opens);
  }
}

Time Timing::measure(const RouteChange& route, bool& doubtful) const {
  const int last = route.nodes.back();
  const Time drive = network_.travel_time(route.kind, last, route.kind);
  doubtful |=
      is_doubtful_[last] != 0 || after(last).leaves + drive > nodes_[route.kind].surely_open;
  return warp(after(last), drive, route.kind);
}

}  // namespace ruta
