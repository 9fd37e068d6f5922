#include "ruta/search/fast/limits/timing.hpp"

#include "ruta/problem/bounds.hpp"

namespace ruta {

Timing::Timing(const Network& network) : network_(network), drives_(network.size()) {
  for (int node = 0; node < network.size(); ++node) {
    const Bound closes = arrival_bound(network.instance(), network[node].stop, network.size());
    nodes_.push_back({network[node].opens, closes.most, network[node].service, closes.safe});
  }
  nodes_[0].head.leaves = nodes_[0].opens;
  nodes_[0].latest = nodes_[0].closes;
}

Time Timing::measure(std::span<const int> nodes, bool& doubtful) {
  Clock clock = after(0);
  Time* drive = drives_.data();
  Time margin = no_limit;
  int here = 0;
  for (const int node : nodes) {
    *drive = network_.travel_time(here, node);
    margin = std::min(margin, nodes_[node].surely_open - clock.leaves - *drive);
    nodes_[node].head = clock = visit(clock, *drive++, node);
    here = node;
  }
  *drive = network_.travel_time(here, 0);
  doubtful |= std::min(margin, nodes_[0].surely_open - clock.leaves - *drive) < 0;
  const Time total = warp(clock, *drive, 0);

  Time latest = nodes_[0].latest;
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
