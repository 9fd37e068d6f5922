#pragma once

#include <cstdint>
#include <vector>

#include "ruta/evaluation/network/shifts.hpp"
#include "ruta/evaluation/route_links.hpp"
#include "ruta/problem/walk/departure.hpp"

namespace ruta {

/// The whole timing of a route where Instance::is_walked(). No head or tail sums that up, so the
/// day is walked from a few departures, in the user's numbers and with the checker's own code. A
/// search builds the same routes again and again, so the findings are remembered.
class Simulation {
 public:
  Simulation(const Network& network, const RouteLinks& links);

  void update(const RouteChange& route);
  [[nodiscard]] ShiftFinding of(const Splice& splice) const;

 private:
  struct Node {
    // The sums of the legs' hashes, up to the node and after it.
    std::uint64_t head = 0;
    std::uint64_t rest = 0;
    // The last leg on which it was reached in a route in hand.
    int kind = -1;
    int from = -1;
    Day::Call call;
  };

  struct Memo {
    std::uint64_t hash = 0;
    ShiftFinding finding;
  };

  [[nodiscard]] ShiftFinding walk(const Splice& splice) const;

  const Network& network_;
  const RouteLinks& links_;
  std::vector<Node> nodes_;
  std::vector<Day::Call> starts_;  ///< By kind.
  mutable std::vector<Memo> memos_;
  // For the route in hand.
  mutable std::vector<int> route_;
  mutable Day day_;
  mutable DepartureSearch search_;
};

}  // namespace ruta
