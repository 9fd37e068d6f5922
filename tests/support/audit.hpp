#pragma once

#include "ruta/problem/instance.hpp"

namespace ruta::testing {

/// Follows each route's itinerary as a driver would, and fails the test where its times cannot be
/// kept or break a limit on lateness, rests, rides, the order of stops or returning empty. Returns
/// what the plan costs by those times.
double audited_cost(const Instance& instance, const Routes& routes);

}  // namespace ruta::testing
