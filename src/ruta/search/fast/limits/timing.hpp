#pragma once

#include <vector>

#include "ruta/search/fast/limits/prices.hpp"
#include "ruta/search/fast/limits/splice.hpp"
#include "ruta/search/fast/network/network.hpp"

namespace ruta {

/// Time windows. A vehicle that is late goes back in time to the closing, and the sum of those
/// steps is the route's time warp (Nagata, Bräysy and Dullaert 2010).
class Timing {
 public:
  /// A vehicle that has come so far.
  struct Clock {
    Time leaves = 0;
    Time warp = 0;
  };

  explicit Timing(const Network& network);

  /// Summarises a route's heads and tails, and returns its time warp. Sets `doubtful` if it meets a
  /// closing only within the rounding.
  Time measure(int kind, std::span<const int> nodes, bool& doubtful);

  [[nodiscard]] Clock after(int head) const { return nodes_[head].head; }
  [[nodiscard, gnu::always_inline]] Clock visit(Clock clock, Time drive, int node) const {
    const Node& next = nodes_[node];
    const Time begins = std::max(clock.leaves + drive, next.opens);
    const Time late = positive_part(begins - next.closes);
    return {begins - late + next.service, clock.warp + late};
  }
  /// Of the whole route, if the vehicle goes on by this tail.
  [[nodiscard, gnu::always_inline]] Time warp(Clock clock, Time drive, int tail) const {
    const Node& next = nodes_[tail];
    return clock.warp + next.tail_warp + positive_part(clock.leaves + drive - next.latest);
  }

  /// Gives up, with too little, once it is above `enough`.
  [[nodiscard, gnu::always_inline]] Time warp(const Splice& splice, Time enough) const {
    if (splice.head == splice.tail && splice.middle.empty()) return 0;  // The route is not used.
    Clock clock = after(splice.head);
    int here = splice.head;
    for (const int node : splice.middle) {
      clock = visit(clock, network_.travel_time(splice.kind, here, node), node);
      if (clock.warp > enough) return clock.warp;
      here = node;
    }
    return warp(clock, network_.travel_time(splice.kind, here, splice.tail), splice.tail);
  }

 private:
  struct alignas(64) Node {
    Time opens = 0;
    Time closes = 0;
    Time service = 0;
    Time surely_open = 0;  ///< Until then, whatever the rounding.
    Clock head;
    Time latest = 0;  ///< Arriving later adds to the tail's warp.
    Time tail_warp = 0;
  };

  const Network& network_;
  std::vector<Node> nodes_;
  std::vector<Time> drives_;  ///< To each node of the route being measured, and back.
};

}  // namespace ruta
