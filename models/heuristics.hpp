#pragma once

#include "ruta/models/placement_brancher.hpp"

namespace ruta::models {

/// The largest item, on the fullest vehicle that takes it.
Placement best_fit(const PartialPacking& node);

/// The largest item, on the emptiest vehicle.
Placement worst_fit(const PartialPacking& node);

/// One vehicle after another: the largest item with which it can still be filled fullest.
Placement fullest_fill(const PartialPacking& node);

/// Items by their bearing from the depot: on the vehicle of the one before, else on an unused
/// vehicle, else on that of the nearest stop.
Heuristic sweep(const Packing& packing);

/// The item with the fewest vehicles left, on the one with the least price(stop, vehicle).
Heuristic cheapest(const std::function<Cost(int, int)>& price);

}  // namespace ruta::models
