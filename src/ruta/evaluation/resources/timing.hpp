#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/penalties.hpp"
#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// Time windows. A vehicle that is late goes back in time to the closing, and the sum of those
/// steps is the route's time warp (Nagata, Bräysy and Dullaert 2010). A trip's loading waits for
/// the last release of its stops.
class Timing {
 public:
  /// A vehicle that has come so far.
  struct Clock {
    Time leaves = 0;
    Time warp = 0;
  };

  explicit Timing(const Network& network);

  void update(const RouteChange& change);
  /// The time warp of a route that update() has seen. Sets `doubtful` if it meets a closing only
  /// within the rounding.
  Time measure(const RouteChange& route, bool& doubtful) const;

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
    if (splice.is_unused()) return 0;
    if (!trips_.empty()) return warp_with_releases(splice);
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

  /// A node's place in its trip.
  struct Trip {
    Time release = 0;       ///< Its own.
    Time head_release = 0;  ///< The last, from the trip's start to it.
    Time tail_release = 0;  ///< The last, from it to the trip's end; 0 for a reload.
    Time loads = 0;         ///< The last of the whole trip.
    int before = 0;
  };

  void await_releases(int kind, std::span<const int> nodes);
  [[nodiscard]] Clock load(Clock clock, Time drive, int depot, Time release) const;
  [[nodiscard]] Time warp_with_releases(const Splice& splice) const;

  const Network& network_;
  std::vector<Node> nodes_;
  std::vector<Trip> trips_;                          ///< By node; empty without release times.
  mutable std::vector<std::pair<int, Time>> calls_;  ///< Backwards, each with its release.
  std::vector<std::uint8_t> is_doubtful_;            ///< By node: whether its head is.
};

}  // namespace ruta
