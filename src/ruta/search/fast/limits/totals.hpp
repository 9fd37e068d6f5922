#pragma once

#include <vector>

#include "ruta/problem/bounds.hpp"
#include "ruta/search/fast/limits/prices.hpp"
#include "ruta/search/fast/limits/splice.hpp"
#include "ruta/search/fast/network/network.hpp"

namespace ruta {

/// The limits on sums over a route's legs: its length, its stops, and its closed legs.
class Totals {
 public:
  explicit Totals(const Network& network);
  static bool applies(const Instance& instance);

  /// Summarises a route's heads and tails, and enters its excess.
  void measure(std::span<const int> nodes, Excess& excess, bool& doubtful);
  [[nodiscard]] double penalty(const Splice& splice, const Prices& prices) const;

 private:
  struct Sum {
    Cost length = 0;  ///< With service where that counts.
    int stops = 0;
    int closed = 0;
  };

  /// Drives on to a node, which may be the depot, and serves it.
  void extend(Sum& sum, int from, int to) const;

  const Network& network_;
  Bound max_length_;
  int max_stops_;
  std::vector<Cost> service_;
  std::vector<Sum> heads_;  ///< Up to and including each node.
  std::vector<Sum> rests_;  ///< Of the route after each node.
};

}  // namespace ruta
