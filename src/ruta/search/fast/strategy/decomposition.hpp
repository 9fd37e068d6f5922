#pragma once

#include "ruta/search/fast/strategy/thread_pool.hpp"

namespace ruta {

/// Whether the problem is large enough to be worked on by parts.
inline bool is_split(const Run& run) {
  constexpr int most_stops_unsplit = 1500;
  return run.options().uses(Lever::decomposition) && run.instance().size() > most_stops_unsplit;
}

/// Anneals one small part briefly, so that the pool knows how quick shakes are.
VehicleRoutes pilot_by_parts(ThreadPool& pool, VehicleRoutes routes);

/// Spends the rest of the run on one long annealing of a large problem. Round after round the
/// routes are split into groups of neighbours, and each group is cooled a step as a problem of its
/// own. The parts are independent of each other, so threads share the work.
void anneal_by_parts(ThreadPool& pool, VehicleRoutes routes);

}  // namespace ruta
