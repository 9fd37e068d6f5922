#pragma once

#include "ruta/problem/instance.hpp"

namespace ruta {

/// The least distance or time in which a vehicle of this kind gets from one stop to another. A
/// detour may be shorter than the direct leg where distances are rounded or given, so only this is
/// a lower bound. It takes time quadratic in the stops, unless the direct leg is known to be best.
double shortest_path(const Instance& instance, int kind, int from, int to, double Leg::*measure);

bool shortest_paths_are_affordable(const Instance& instance);

}  // namespace ruta
