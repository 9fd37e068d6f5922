#pragma once

#include <vector>

#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// Links the few nodes of each route that some rule names, so that a head or a tail is gone through
/// without the others.
class NamedNodes {
 public:
  explicit NamedNodes(int size) : nodes_(size) {}

  void name(int node) { nodes_[node].is_named = true; }
  [[nodiscard]] bool has(int node) const { return nodes_[node].is_named; }

  void update(const RouteChange& route) {
    int named = nodes_[route.last_kept_head()].last;
    for (const int node : route.new_heads()) {
      nodes_[node].before = named;
      nodes_[node].last = named = has(node) ? node : named;
    }
    named = nodes_[route.first_kept_tail()].next;
    for (const int node : Backwards{route.new_tails()}) {
      nodes_[node].after = named;
      nodes_[node].next = named = has(node) ? node : named;
    }
  }

  /// In the route's order. Valid until the next call.
  [[nodiscard]] const std::vector<int>& on(const Splice& splice) const {
    listed_.clear();
    for (int node = nodes_[splice.head].last; node != 0; node = nodes_[node].before)
      listed_.push_back(node);
    std::ranges::reverse(listed_);
    for (const int node : splice.middle) {
      if (has(node)) listed_.push_back(node);
    }
    for (int node = nodes_[splice.tail].next; node != 0; node = nodes_[node].after)
      listed_.push_back(node);
    return listed_;
  }

 private:
  struct Node {
    bool is_named = false;
    int last = 0;  ///< Of the head that ends here.
    int next = 0;  ///< Of the tail that starts here.
    int before = 0;
    int after = 0;
  };

  std::vector<Node> nodes_;
  mutable std::vector<int> listed_;
};

}  // namespace ruta
