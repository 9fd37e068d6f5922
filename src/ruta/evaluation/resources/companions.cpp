#include "ruta/evaluation/resources/companions.hpp"

#include <utility>

namespace ruta {

Companions::Companions(const Network& network) : named_(network.size()), nodes_(network.size()) {
  for (int first = network.kinds(); first < network.size(); ++first) {
    if (network.next_companion(first) == first || named_.has(first)) continue;
    for (int node = first; !named_.has(node); node = network.next_companion(node)) {
      named_.name(node);
      nodes_[node].party = static_cast<int>(served_.size());
    }
    served_.push_back(0);
  }
  counts_.resize(served_.size());
}

void Companions::set_served(int node, bool served) {
  if (std::exchange(nodes_[node].is_served, served) != served)
    served_[nodes_[node].party] += served ? 1 : -1;
}

std::int64_t Companions::excess(const Splice& splice) const {
  const std::vector<int>& riders = named_.on(splice);
  for (const int node : riders) {
    ++counts_[nodes_[node].party].on_route;
    counts_[nodes_[node].party].new_ones += nodes_[node].is_served ? 0 : 1;
  }
  std::int64_t excess = 0;
  for (const int node : riders) {
    const auto [on_route, new_ones] = std::exchange(counts_[nodes_[node].party], {});
    excess +=
        std::int64_t{on_route + new_ones} * (served_[nodes_[node].party] + new_ones - on_route);
  }
  return excess;
}

}  // namespace ruta
