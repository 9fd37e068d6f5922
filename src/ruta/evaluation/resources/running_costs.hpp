#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/penalties.hpp"
#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// The sums over a route's legs that depend on its vehicle: what the driving and the service cost
/// beyond CostRates, the driving time, and the distance by the vehicle's own matrix or odometer.
class RunningCosts {
 public:
  struct Result {
    double cost = 0;
    Time overdriving = 0;
    Cost overlength = 0;
    int closed_legs = 0;
    bool doubtful = false;
  };

  explicit RunningCosts(const Network& network);
  static bool applies(const Network& network);
  /// Whether some leg may cost less than CostRates charge for it.
  static bool may_be_negative(const Network& network);

  void update(const RouteChange& route);
  [[nodiscard]] Result of(const Splice& splice) const;
  /// What the node's service costs, without handling.
  [[nodiscard]] double of_service(int kind, int node) const {
    const Terms& terms = terms_[kind];
    return (terms.wage + terms.per_service) * static_cast<double>(network_[node].service) -
           charged_[node];
  }

 private:
  struct Sum {
    double cost = 0;
    Time driving = 0;
    // In the user's units, and only for a vehicle that limits them.
    double distance = 0;
    double service = 0;
    double odometer = 0;
    int closed_legs = 0;

    [[nodiscard]] Sum then(const Sum& next) const {
      return {cost + next.cost,       driving + next.driving,   distance + next.distance,
              service + next.service, odometer + next.odometer, closed_legs + next.closed_legs};
    }
  };

  /// Costs are in the search's units.
  struct Terms {
    const Vehicle* vehicle = nullptr;
    double per_length = 0;  ///< For a unit of the network's table, less what CostRates charge.
    double per_distance = 0;
    double wage = 0;
    double per_service = 0;
    Bound driving;
    bool reads_own_legs = false;
  };

  /// A drive, and the call at its end.
  [[nodiscard]] Sum leg(int kind, int from, int to) const;
  void add_own_leg(int kind, int from, int to, Sum& sum) const;
  void judge_lengths(const Vehicle& vehicle, const Sum& sum, Result& result) const;

  const Network& network_;
  double per_unit_;  ///< The user's distance for one of the table's.
  std::vector<Terms> terms_;
  std::vector<double> charged_;  ///< By node: what CostRates charge for its service.
  std::vector<Sum> heads_;       ///< Up to and including each node.
  std::vector<Sum> rests_;       ///< Of the route after each node.
};

}  // namespace ruta
