#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// Rules on who rides with whom, as sparse loads. "Apart" and "at most" count the stops too many on
/// a route. "Together" counts, for each stop, its served companions on other routes.
class Rules {
 public:
  explicit Rules(const Network& network);

  [[nodiscard]] bool names(int node) const { return !nodes_[node].groups.empty(); }
  /// Links a route's ruled nodes, so that a head or a tail is gone through without the others.
  void update(const RouteChange& route);
  /// Of a route that update() has seen.
  [[nodiscard]] std::int64_t measure(const RouteChange& route) const {
    return excess({.tail = route.nodes.front()});
  }
  /// With what its nodes that are not yet served would add to their companions' routes.
  [[nodiscard]] std::int64_t excess(const Splice& splice) const;
  /// For a node with companions. Their routes must then be measured again.
  void set_served(int node, bool served);

 private:
  struct Group {
    int most = 0;  ///< On one route; 0 for companions.
    bool is_together = false;
    int served = 0;
  };

  struct Node {
    std::vector<int> groups;
    bool is_served = false;
    int last_ruled = 0;  ///< Of the head that ends here.
    int next_ruled = 0;  ///< Of the tail that starts here.
    int ruled_before = 0;
    int ruled_after = 0;
  };

  struct Count {
    int on_route = 0;
    int new_ones = 0;
  };

  void count(int node) const;
  [[nodiscard]] std::int64_t settle_counts() const;

  std::vector<Group> groups_;
  std::vector<Node> nodes_;
  mutable std::vector<Count> counts_;  ///< By group; all 0 between calls.
  mutable std::vector<int> counted_;
};

}  // namespace ruta
