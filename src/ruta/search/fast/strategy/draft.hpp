#pragma once

#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/search/run.hpp"

namespace ruta {

/// Keeps as much of any routes as it can, after putting the locked stops in their places. It drops
/// what is no customer, visits after the first, and stops that break a route's limit or a rule. The
/// size of the fleet is not looked at, and a locked beginning stays even if it breaks a limit.
VehicleRoutes feasible_part(const Instance& instance, VehicleRoutes routes);

/// Tells the user what had to change in their starting plan, if anything did.
void note_repairs(Run& run, const Routes& given, const Routes& repaired);

}  // namespace ruta
