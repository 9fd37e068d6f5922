#pragma once

#include <vector>

#include "ruta/search/fast/moves/toolkit.hpp"

namespace ruta {

/// Moves of a whole load. A trip is a run of customers with no reload in it, before and after which
/// no shipment is on board. Taken a stop at a time, such a move would pass through far worse plans.
class TripMoves {
 public:
  explicit TripMoves(Toolkit& tools) : plan_(tools.plan), random_(tools.random) {}

  /// Has the node's trip trade places with another, or with nothing, where that costs least on its
  /// own route or on one other. It does so even at a loss.
  void exchange(int node);

 private:
  /// The nodes of a route from `begin` up to `end`. It may be empty.
  struct Trip {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  /// A route, spelt out.
  struct Tour {
    int route = no_route;
    VehicleRoute nodes;
    std::vector<Trip> trips;
  };

  /// What takes the place of part of a route.
  struct Change {
    Trip replaced;
    Route nodes;
  };

  void spell_out(int route, Tour& tour) const;
  [[nodiscard]] int other_route(int node);
  void work_out(Trip own, Trip other);
  [[nodiscard]] double value_with(const Tour& tour, const Change& change, double enough) const;
  void take_out(const Tour& tour, const Change& change);
  void put_in(const Tour& tour, const Change& change);

  Plan& plan_;
  Random& random_;
  Tour home_;
  Tour host_;
  Change at_home_;
  Change at_host_;  ///< Not used if the two are one route.
};

}  // namespace ruta
