#pragma once

#include <algorithm>
#include <array>

#include "ruta/search/fast/linked/linked_plan.hpp"

namespace ruta {

/// Cuts a leg beside each of two nodes and joins the loose ends crosswise, so that the two become
/// adjacent. Between two trips that exchanges tails (2-opt*); on one it turns a stretch round
/// (2-opt).
struct Crossing {
  int node = 0;
  int other = 0;
  bool after_node = false;  ///< Which of the node's two legs is cut.
  bool after_other = false;

  /// Whether a stretch must be turned round, which takes symmetric distances.
  [[nodiscard]] bool reverses() const { return after_node == after_other; }
};

/// The four crossings of two nodes.
class Crossings {
 public:
  static constexpr int count = 4;
  /// The added length of one that cannot be made.
  static constexpr Cost impossible = Cost{1} << 40;

  [[gnu::always_inline]] Crossings(const LinkedPlan& plan, int node, int other, bool symmetric)
      : node_(node), other_(other) {
    const Network& network = plan.network();
    const LinkedPlan::Link& here = plan[node];
    const LinkedPlan::Link& there = plan[other];
    const std::int32_t* from_before = network.row_from(here.before);
    const std::int32_t* to_after = network.row_to(here.after);
    // Joined straight, one trip would fall into two.
    const Cost straight = here.trip == there.trip ? impossible : 0;
    const Cost reversed = symmetric ? 0 : impossible;
    const Cost out = Cost{network.row_from(node)[other]} - here.leaving;
    const Cost in = Cost{network.row_to(node)[other]} - here.arriving;
    lengths_ = {reversed + in + from_before[there.before] - there.arriving,
                straight + in + from_before[there.after] - there.leaving,
                straight + out + to_after[there.before] - there.arriving,
                reversed + out + to_after[there.after] - there.leaving};
  }

  [[nodiscard]] Crossing operator[](int index) const {
    return {node_, other_, index / 2 == 1, index % 2 == 1};
  }
  [[nodiscard]] Cost added_length(int index) const { return lengths_[index]; }
  [[nodiscard]] Cost least_added_length() const {
    return std::min(std::min(lengths_[0], lengths_[1]), std::min(lengths_[2], lengths_[3]));
  }

  /// For nodes of two trips: the load of one of the trips that each crossing makes.
  [[nodiscard]] std::array<Load, count> loads(LinkedPlan& plan) const {
    const Load through = plan.head(node_).load;
    const Load up_to = through - plan.demand(node_);
    const Load other_through = plan.head(other_).load;
    const Load other_up_to = other_through - plan.demand(other_);
    const Load other_whole = plan.vehicle(plan[other_].trip).load;
    return {up_to + other_up_to, up_to + other_whole - other_through,
            through + other_whole - other_up_to, through + other_through};
  }

 private:
  int node_;
  int other_;
  std::array<Cost, count> lengths_{};
};

void apply(LinkedPlan& plan, Crossing crossing);

}  // namespace ruta
