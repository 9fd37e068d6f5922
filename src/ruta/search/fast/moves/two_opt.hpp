#pragma once

#include <algorithm>
#include <array>

#include "ruta/search/fast/moves/splicer.hpp"

namespace ruta {

/// Cuts a leg beside each of two nodes and joins the loose ends crosswise, so that the two become
/// adjacent. Between two routes that exchanges tails (2-opt*); on one it turns a stretch round.
struct TwoOpt {
  int node = 0;
  int other = 0;
  bool after_node = false;  ///< Which of the node's two legs is cut.
  bool after_other = false;

  /// Whether a stretch must be turned round, which takes symmetric distances.
  [[nodiscard]] bool reverses() const { return after_node == after_other; }
};

/// The four such moves of two nodes.
class TwoOpts {
 public:
  static constexpr int count = 4;
  /// The added length of one that cannot be made.
  static constexpr Cost impossible = Cost{1} << 40;

  [[gnu::always_inline]] TwoOpts(const Plan& plan, int node, int other)
      : node_(node), other_(other) {
    const Network& network = plan.network();
    const Plan::Link& here = plan[node];
    const Plan::Link& there = plan[other];
    const Network::Row from_before = network.row_from(here.before);
    const Network::Row to_after = network.row_to(here.after);
    // Joined straight, one route would fall into two.
    const Cost straight = here.route == there.route ? impossible : 0;
    const Cost reversed = network.instance().symmetric() ? 0 : impossible;
    const Cost out = network.row_from(node)[other] - here.leaving;
    const Cost in = network.row_to(node)[other] - here.arriving;
    lengths_ = {reversed + in + from_before[there.before] - there.arriving,
                straight + in + from_before[there.after] - there.leaving,
                straight + out + to_after[there.before] - there.arriving,
                reversed + out + to_after[there.after] - there.leaving};
  }

  [[nodiscard]] TwoOpt operator[](int index) const {
    return {node_, other_, index / 2 == 1, index % 2 == 1};
  }
  [[nodiscard]] bool is_possible(int index) const { return lengths_[index] < impossible / 2; }
  [[nodiscard]] Cost added_length(int index) const { return lengths_[index]; }
  [[nodiscard]] Cost least_added_length() const {
    return std::min(std::min(lengths_[0], lengths_[1]), std::min(lengths_[2], lengths_[3]));
  }

  /// The loads that each move gives the node's route and the other's; both 0 within one route.
  [[nodiscard, gnu::always_inline]] std::array<std::array<Load, 2>, count> loads(Plan& plan) const {
    if (plan[node_].route == plan[other_].route) return {};
    const Load through = plan.head(node_).load;
    const Load up_to = through - plan.demand(node_);
    const Load other_through = plan.head(other_).load;
    const Load other_up_to = other_through - plan.demand(other_);
    const Load other_whole = plan.vehicle(plan[other_].route).load;
    const Load both = plan.vehicle(plan[node_].route).load + other_whole;
    const auto with_rest = [both](Load load) { return std::array{load, both - load}; };
    return {with_rest(up_to + other_up_to), with_rest(up_to + other_whole - other_through),
            with_rest(through + other_whole - other_up_to), with_rest(through + other_through)};
  }

 private:
  int node_;
  int other_;
  std::array<Cost, count> lengths_{};
};

/// What the move would add to a limited plan's value, given an estimate from TwoOpts that lacks
/// only the penalties. Unless the network is uniform, that is set aside. The result may be too low
/// once it reaches `enough`.
double price(Plan& plan, Splicer& splicer, TwoOpt move, double estimate, double enough);

void apply(Plan& plan, TwoOpt move);

}  // namespace ruta
