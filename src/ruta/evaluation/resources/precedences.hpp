#pragma once

#include <cstdint>
#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/resources/named_nodes.hpp"

namespace ruta {

/// Stops that must come after others. The excess counts those whose other is not before them.
class Precedences {
 public:
  explicit Precedences(const Network& network)
      : network_(network), named_(network.size()), passed_(network.size()) {
    for (int node = network.kinds(); node < network.size(); ++node) {
      if (network[node].after == 0) continue;
      named_.name(node);
      named_.name(network[node].after);
    }
  }

  void update(const RouteChange& route) { named_.update(route); }

  [[nodiscard]] std::int64_t excess(const Splice& splice) const {
    ++checks_;
    std::int64_t excess = 0;
    for (const int node : named_.on(splice)) {
      passed_[node] = checks_;
      excess += network_[node].after != 0 && passed_[network_[node].after] != checks_ ? 1 : 0;
    }
    return excess;
  }

 private:
  const Network& network_;
  NamedNodes named_;
  mutable std::vector<std::int64_t> passed_;  ///< By node: the check in which it last was.
  mutable std::int64_t checks_ = 0;
};

}  // namespace ruta
