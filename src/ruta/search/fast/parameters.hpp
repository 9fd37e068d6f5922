#pragma once

#include "ruta/evaluation/network/network.hpp"

namespace ruta {

/// The parameters of the search that depend on the problem. Temperatures are in typical legs.
struct Parameters {
  explicit Parameters(const Network& network);

  // Shares of the shakes.
  double descent_share = 0.33;    ///< Followed by a descent.
  double fleet_share = 0;         ///< Opened by a change of vehicles.
  double trip_share = 0;          ///< Opened by an exchange of whole trips.
  double same_route_share = 0;    ///< That may take several strings from one route.
  double removal_scale = 1;       ///< Multiplies the number of stops that a shake removes.
  double most_breadth = 1.5;      ///< The most by which a long run multiplies that again.
  int shakes_between_looks = 16;  ///< At the clock; a power of two.

  // The population.
  double heat = 1.2;            ///< At the start of a member's annealing.
  double size_factor = 75;      ///< The number of members is in proportion to this.
  double members_share = 0.68;  ///< Of the run; their offspring have the rest.
};

}  // namespace ruta
