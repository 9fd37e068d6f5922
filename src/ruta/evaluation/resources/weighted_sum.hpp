#pragma once

#include <vector>

#include "ruta/evaluation/penalties.hpp"
#include "ruta/evaluation/resources/conflicts.hpp"

namespace ruta {

/// A conflict that has weights. The excess is of Limit::side.
class WeightedSum {
 public:
  WeightedSum(const Network& network, const Conflict& conflict) : nodes_(network.size()) {
    for (std::size_t part = 0; part < conflict.parts.size(); ++part) {
      for (const int stop : conflict.parts[part]) {
        if (network.has_stop(stop)) nodes_[network.node_of(stop)].own = conflict.weights[part];
      }
    }
    for (int kind = 0; kind < network.kinds(); ++kind)
      limits_.push_back(conflict.binds(kind) ? conflict.limit : no_limit);
  }

  void update(const RouteChange& route) {
    int sum = nodes_[route.last_kept_head()].head;
    for (const int node : route.new_heads()) nodes_[node].head = sum += nodes_[node].own;
    sum = nodes_[route.first_kept_tail()].tail;
    for (const int node : Backwards{route.new_tails()}) nodes_[node].tail = sum += nodes_[node].own;
  }

  [[nodiscard]] std::int64_t excess(const Splice& splice) const {
    constexpr int unit = Conflict::typical_weight / side_units_per_stop;
    std::int64_t over = nodes_[splice.head].head + nodes_[splice.tail].tail - limits_[splice.kind];
    for (const int node : splice.middle) over += nodes_[node].own;
    return over > 0 ? (over + unit - 1) / unit : 0;
  }

 private:
  struct Node {
    int own = 0;
    int head = 0;
    int tail = 0;
  };

  std::vector<Node> nodes_;
  std::vector<std::int64_t> limits_;  ///< By kind.
};

}  // namespace ruta
