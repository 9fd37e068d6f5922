#include "ruta/evaluation/resources/rules.hpp"

#include <utility>

#include "ruta/evaluation/penalties.hpp"

namespace ruta {

Rules::Rules(const Network& network) : nodes_(network.size()) {
  for (int first = network.kinds(); first < network.size(); ++first) {
    if (network.next_companion(first) == first || !nodes_[first].groups.empty()) continue;
    for (int node = first; nodes_[node].groups.empty(); node = network.next_companion(node)) {
      nodes_[node].groups.push_back(static_cast<int>(groups_.size()));
    }
    groups_.push_back({.is_together = true});
  }
  for (const Rule& rule : network.instance().problem().rules) {
    if (rule.kind == Rule::Kind::together) continue;
    for (const int stop : rule.stops) {
      if (!network.has_stop(stop)) continue;  // It is on a route that stays as it is.
      nodes_[network.node_of(stop)].groups.push_back(static_cast<int>(groups_.size()));
    }
    groups_.push_back({.most = rule.kind == Rule::Kind::apart ? 1 : rule.limit});
  }
  counts_.resize(groups_.size());
}

void Rules::set_served(int node, bool served) {
  if (std::exchange(nodes_[node].is_served, served) == served) return;
  groups_[nodes_[node].groups.front()].served += served ? 1 : -1;
}

void Rules::update(const RouteChange& route) {
  const std::span<const int> nodes = route.nodes;
  int ruled = 0;
  for (const int node : nodes) {
    Node& it = nodes_[node];
    it.ruled_before = ruled;
    it.last_ruled = ruled = it.groups.empty() ? ruled : node;
  }
  ruled = 0;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    Node& it = nodes_[*node];
    it.ruled_after = ruled;
    it.next_ruled = ruled = it.groups.empty() ? ruled : *node;
  }
}

std::int64_t Rules::excess(const Splice& splice) const {
  for (int node = nodes_[splice.head].last_ruled; node != 0; node = nodes_[node].ruled_before) {
    count(node);
  }
  for (const int node : splice.middle) count(node);
  for (int node = nodes_[splice.tail].next_ruled; node != 0; node = nodes_[node].ruled_after) {
    count(node);
  }
  return settle_counts();
}

inline void Rules::count(int node) const {
  for (const int group : nodes_[node].groups) {
    if (counts_[group].on_route++ == 0) counted_.push_back(group);
    counts_[group].new_ones += nodes_[node].is_served ? 0 : 1;
  }
}

inline std::int64_t Rules::settle_counts() const {
  std::int64_t excess = 0;
  for (const int index : counted_) {
    const auto [on_route, new_ones] = std::exchange(counts_[index], {});
    const Group& group = groups_[index];
    const std::int64_t elsewhere = group.served + new_ones - on_route;
    excess += group.is_together ? (on_route + new_ones) * elsewhere
                                : positive_part(on_route - group.most);
  }
  counted_.clear();
  return excess;
}

}  // namespace ruta
