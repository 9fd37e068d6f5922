#pragma once

#include "ruta/search/fast/strategy/thread_pool.hpp"

namespace ruta {

/// Spends the rest of the run on a small population: annealed apart from `start`, then improved by
/// crossover, which gives one member some routes of another.
void evolve_population(ThreadPool& pool, const VehicleRoutes& start);

/// Whether a large problem has time for enough members, at the speed that the pool has measured.
bool affords_population(ThreadPool& pool, const VehicleRoutes& start);

}  // namespace ruta
