#pragma once

#include <cstdint>
#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/resources/named_nodes.hpp"
#include "ruta/problem/conflict.hpp"

namespace ruta {

/// The problem's "apart" and "at most", as far as they name the network's stops.
std::vector<Conflict> conflicts_in_rules(const Network& network);

/// Stops that one vehicle may not have together, or not in that order. The excess is how many would
/// have to leave the route.
///
/// Stops that are in the same parts of the same conflicts are alike, so few routes really differ.
/// A head or a tail is summarised by a hash of what it has, and each excess is worked out once.
class Conflicts {
 public:
  Conflicts(const Network& network, std::span<const Conflict> conflicts);

  [[nodiscard]] bool names(int node) const { return named_.has(node); }
  void update(const RouteChange& route);

  [[nodiscard]] int excess(const Splice& splice) const {
    Hash hash = nodes_[splice.head].head;
    for (const int node : splice.middle) hash = hash.then(nodes_[node].own);
    const std::uint64_t key =
        hash.then(nodes_[splice.tail].tail).sum + kind_factor_ * (splice.kind + 1);
    Known& known = known_[key >> (64 - known_bits)];
    if (known.key != key) [[unlikely]]
      known = {key, count(splice)};
    return known.excess;
  }

 private:
  static constexpr int known_bits = 14;

  /// The factor is 1 where order does not matter.
  struct Hash {
    std::uint64_t sum = 0;
    std::uint64_t factor = 1;

    [[nodiscard]] Hash then(const Hash& next) const {
      return {sum * next.factor + next.sum, factor * next.factor};
    }
  };

  struct Node {
    Hash own;
    Hash head;
    Hash tail;
  };

  struct Known {
    std::uint64_t key = 0;
    int excess = 0;
  };

  struct Terms {
    int limit = 0;
    bool is_ordered = false;
    int first_part = 0;
    std::vector<int> kinds;
  };

  /// Of one conflict on the route in hand.
  struct Tally {
    std::vector<int> parts;  ///< That it has.
    int out_of_order = 0;
  };

  void add(const Network& network, const Conflict& conflict);
  [[nodiscard]] int count(const Splice& splice) const;
  [[nodiscard]] int settle(int conflict) const;

  NamedNodes named_;
  std::vector<Node> nodes_;
  std::vector<std::vector<int>> parts_of_;  ///< By node.
  std::vector<int> conflict_of_;            ///< By part.
  std::vector<Terms> terms_;
  std::uint64_t kind_factor_ = 0;  ///< It is 0 if all conflicts bind all kinds.
  mutable std::vector<Known> known_;
  // These are clear between calls.
  mutable std::vector<int> riders_;  ///< By part.
  mutable std::vector<Tally> tallies_;
  mutable std::vector<int> tallied_;
};

}  // namespace ruta
