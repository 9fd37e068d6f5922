#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/resources/named_nodes.hpp"

namespace ruta {

/// Stops that must ride together. The excess counts, for each stop, its served companions on other
/// routes.
class Companions {
 public:
  explicit Companions(const Network& network);

  void update(const RouteChange& route) { named_.update(route); }
  /// Of a route that update() has seen.
  [[nodiscard]] std::int64_t measure(const RouteChange& route) const {
    return excess(route.as_splice());
  }
  /// With what its nodes that are not yet served would add to their companions' routes.
  [[nodiscard]] std::int64_t excess(const Splice& splice) const;
  /// For a node with companions. Their routes must then be measured again.
  void set_served(int node, bool served);

 private:
  struct Node {
    int party = 0;
    bool is_served = false;
  };

  struct Count {
    int on_route = 0;
    int new_ones = 0;
  };

  NamedNodes named_;
  std::vector<Node> nodes_;
  std::vector<int> served_;            ///< By party.
  mutable std::vector<Count> counts_;  ///< By party; all 0 between calls.
};

}  // namespace ruta
