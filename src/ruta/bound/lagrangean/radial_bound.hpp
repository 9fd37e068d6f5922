#pragma once

#include "ruta/bound/goal.hpp"
#include "ruta/bound/vehicle_class.hpp"

namespace ruta::bound {

/// A bound that needs no table. A route must reach its farthest stop and come back, which each stop
/// pays its share of a load for (Haimovich and Rinnooy Kan 1985). Beyond that, each stop pays for
/// its two cheapest legs. With coordinates it takes time in about n^1.5.
void raise_by_radii(const Relaxation& relaxation, const std::vector<VehicleClass>& classes,
                    Goal& goal);

}  // namespace ruta::bound
