#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/penalties.hpp"
#include "ruta/evaluation/route_links.hpp"
#include "ruta/problem/walk/traffic.hpp"

namespace ruta {

/// The least that a route is late, in traffic and where lateness has a price. It follows a vehicle
/// that leaves at once and never pauses, and spares Simulation most of the moves. Times are the
/// user's, and costs the search's.
class Punctuality {
 public:
  struct Lateness {
    double cost = 0;
    double warp = 0;  ///< Past deadlines.
  };

  /// A vehicle that has come so far.
  struct Clock {
    double leaves = 0;
    Lateness late;
  };

  explicit Punctuality(const Network& network);
  static bool applies(const Network& network) {
    return network.features().has_any({Feature::late_costs, Feature::traffic, Feature::underway});
  }

  void update(const RouteChange& route);

  [[nodiscard]] const Clock& after(int head) const { return nodes_[head].head; }
  [[nodiscard, gnu::always_inline]] Clock visit(Clock clock, int kind, int from, int node) const {
    const Node& it = nodes_[node];
    double begins = std::max(arrival(clock, kind, from, node), it.opens);
    if (begins > it.due) [[unlikely]] {
      clock.late.warp += positive_part(begins - it.deadline);
      begins = std::min(begins, it.deadline);
      clock.late.cost += it.rate * (begins - it.due);
    }
    return {begins + it.service, clock.late};
  }
  /// Of the whole route, if the vehicle goes on by this tail.
  [[nodiscard, gnu::always_inline]] Lateness finish(const Clock& clock, int kind, int from,
                                                    int tail) const {
    const Tail& rest = nodes_[tail].tail;
    return rest.delayed_by(positive_part(arrival(clock, kind, from, tail) - rest.latest),
                           clock.late);
  }
  [[nodiscard]] Lateness of(const Splice& splice) const;

  [[nodiscard]] double priced(Lateness late, const PenaltyWeights& weights) const {
    return late.cost + weights[Limit::time_warp] * scale_ * late.warp;
  }

 private:
  struct Tail {
    double latest = unlimited;  ///< A later arrival makes some stop later still.
    double rate = 0;            ///< That stop's; 0 if it may not be late.
    Lateness late;

    [[nodiscard, gnu::always_inline]] Lateness delayed_by(double delay, Lateness before) const {
      return {before.cost + late.cost + rate * delay,
              before.warp + late.warp + (rate == 0 ? delay : 0)};
    }
  };

  struct Node {
    double opens = 0;
    double due = unlimited;  ///< Where lateness is free, its deadline.
    double deadline = unlimited;
    double rate = 0;
    double service = 0;
    Clock head;
    Tail tail;
  };

  [[nodiscard, gnu::always_inline]] Drive drive(int kind, int from, int to) const {
    if (!has_matrices_) [[likely]]
      return {per_time_ * static_cast<double>(network_.travel_time(kind, from, to))};
    return drive_by_matrices(kind, from, to);
  }
  [[nodiscard]] Drive drive_by_matrices(int kind, int from, int to) const;
  [[nodiscard, gnu::always_inline]] double arrival(const Clock& clock, int kind, int from,
                                                   int to) const {
    return traffic_.arrival(drive(kind, from, to), clock.leaves);
  }

  const Network& network_;
  Traffic traffic_;
  bool has_matrices_;
  bool are_matrices_for_all_;  ///< And close no leg.
  double scale_;
  double per_time_;  ///< Without congestion, for one of the network's units.
  std::vector<Node> nodes_;
};

}  // namespace ruta
