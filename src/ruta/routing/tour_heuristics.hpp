#pragma once

#include <vector>

#include "ruta/routing/graph.hpp"
#include "ruta/routing/stop_poll.hpp"

namespace ruta::routing {

/// Every place once, the depot first.
using Order = std::vector<int>;

/// The length of the round trip.
Cost tour_length(const CostMatrix& distances, const Order& order);

/// Turns the tour round if that is shorter, and returns its length.
Cost orient(const CostMatrix& distances, Order& order);

/// From the depot, always on to the nearest place not yet seen.
void order_by_nearest_neighbour(const CostMatrix& distances, Order& order);

/// Reverses stretches (2-opt) and moves short ones (Or-opt) for as long as that shortens the tour.
/// Distances may differ by direction.
void polish(const CostMatrix& distances, Order& order, StopPoll& poll);

}  // namespace ruta::routing
