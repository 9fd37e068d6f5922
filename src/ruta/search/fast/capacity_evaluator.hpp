#pragma once

#include <algorithm>

#include "ruta/search/fast/insertion.hpp"

namespace ruta {

/// Prices trips whose only limit is one capacity. Excess is overload.
class CapacityEvaluator {
 public:
  static constexpr int nearby_nodes = 10;

  CapacityEvaluator(const Network& network, const Plan& plan, Blinker& blinker)
      : network_(network), plan_(plan), blinker_(blinker), capacity_(network.capacity()) {}

  static bool suffices(const Instance& instance) {
    const Problem& problem = instance.problem();
    return instance.dimensions() <= 1 && !instance.has_windows() && problem.shipments.empty() &&
           !problem.max_stops && problem.max_length == unlimited;
  }

  [[nodiscard]] Load excess(int trip) const { return overload(plan_[trip].load); }
  static constexpr bool keeps_hard_limits(int /*trip*/) { return true; }
  static constexpr bool joins_in_time(Cut /*head*/, Cut /*tail*/) { return true; }

  /// Replaces `best` if this trip has a cheaper place for the node.
  void consider(int node, int trip, double price, Insertion& best) {
    const Trip& host = plan_[trip];
    const Load added = overload(host.load + network_[node].demand) - host.excess;
    const double penalty = price * static_cast<double>(added);
    if (penalty >= best.cost) return;
    Detour detour = least_detour(node, host, 0, host.stops() + 1);
    if (penalty + static_cast<double>(detour.cost) >= best.cost) return;
    if (blinker_.blinks()) [[unlikely]] {
      const Detour before = least_detour(node, host, 0, detour.position);
      const Detour after = least_detour(node, host, detour.position + 1, host.stops() + 1);
      detour = before.cost < after.cost ? before : after;
      if (detour.cost == no_limit || penalty + static_cast<double>(detour.cost) >= best.cost)
        return;
    }
    best = {penalty + static_cast<double>(detour.cost), trip, detour.position};
  }

 private:
  struct Detour {
    Cost cost = no_limit;
    int position = 0;
  };

  [[nodiscard]] Load overload(Load load) const { return std::max<Load>(0, load - capacity_); }

  /// The search's hottest loop. It has no branch that depends on the data.
  [[nodiscard]] Detour least_detour(int node, const Trip& host, int first, int end) const {
    return network_.with_distances(node, [&](auto to_node, auto from_node) {
      const Leg* legs = host.legs.data();
      Cost least = no_limit;
      int where = 0;
      Cost arriving = to_node(host.node_before(first));
      for (int position = first; position < end; ++position) {
        const Leg& leg = legs[position];
        const Cost cost = arriving + from_node(leg.node) - leg.cost;
        arriving = to_node(leg.node);
        where = cost < least ? position : where;
        least = std::min(least, cost);
      }
      return Detour{least, where};
    });
  }

  const Network& network_;
  const Plan& plan_;
  Blinker& blinker_;
  Load capacity_;
};

}  // namespace ruta
