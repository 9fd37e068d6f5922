#pragma once

#include <span>
#include <vector>

#include "ruta/search/fast/moves/insertion.hpp"

namespace ruta {

/// A copy of a route with only its windows and the first load of its shipments. It tells whether a
/// task would fit once some others were taken out, at a tenth of the cost of editing the plan.
/// A place that it finds may still break another limit.
class RouteSketch {
 public:
  /// For one kind of vehicle.
  explicit RouteSketch(const Plan& plan);

  /// A task is a node, and a pickup stands for its shipment. This finds the shortest detour.
  [[nodiscard]] Insertion place(int task, int route, std::span<const int> without = {});

 private:
  struct Terms {
    Time opens = 0;
    Time closes = 0;
    Time service = 0;
    Load shipped = 0;
    int task = 0;
  };

  struct Call {
    int node = 0;
    Time drive = 0;   ///< To it.
    Time leaves = 0;  ///< At the earliest.
    Time latest = 0;  ///< Arrival.
    Load load = 0;    ///< On leaving.
  };

  void draw(int route, std::span<const int> without);
  [[nodiscard, gnu::always_inline]] Time drive(int from, int to) const {
    return network_.travel_time(0, from, to);
  }
  /// When it leaves the node, or `no_limit` if it is late there.
  [[nodiscard]] Time serve(int node, Time arrives) const {
    const Terms& it = terms_[node];
    return arrives > it.closes ? no_limit : std::max(arrives, it.opens) + it.service;
  }
  [[nodiscard]] Cost detour(int before, int node, int after) const {
    return Cost{network_.distance(before, node)} + network_.distance(node, after) -
           network_.distance(before, after);
  }
  void follow_pickup(int pickup, std::size_t first, Time leaves, int route, Insertion& best) const;

  const Plan& plan_;
  const Network& network_;
  Load capacity_ = no_limit;
  std::vector<Terms> terms_;  ///< By node.
  std::vector<Call> calls_;   ///< With the depot at both ends.
  std::size_t size_ = 0;
};

}  // namespace ruta
