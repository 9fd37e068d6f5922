#pragma once

#include "ruta/problem/problem.hpp"

namespace ruta::testing {

/// The least that lateness and wages cost on the one route through all of a problem's stops in
/// their order, or `unlimited`. It tries every way to spend every minute, and shares no code with
/// the solver. The problem has one vehicle, small whole times, and stops on the x axis. Under
/// traffic, it may have no rests or breaks, and is tried from every eighth of a minute.
double least_cost_of_hours(const Problem& problem);

/// How much of a leg is driven between two times. `usual` is its time without traffic.
double share_driven(const Problem& problem, int from, int to, double usual, Window driving);

}  // namespace ruta::testing
