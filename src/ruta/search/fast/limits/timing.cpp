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
    nodes_.push_back({.surely_open = closes.safe, .head = {leaves}, .latest = closes.most});
  }
  for (int node = network.kinds(); node < network.size(); ++node) {
    const Bound closes = arrival_bound(
        instance, last_closing(instance.problem().stops[network[node].stop]), network.size());
    nodes_.push_back({network[node].opens, closes.most, network[node].service, closes.safe});
  }
}

Time Timing::measure(int kind, std::span<const int> nodes, bool& doubtful) {
  Clock clock = after(kind);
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
