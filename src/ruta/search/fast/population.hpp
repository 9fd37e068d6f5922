#pragma once

#include "ruta/search/fast/worker.hpp"

namespace ruta {

/// Spends the rest of the run on a small population: annealed apart from `start`, then improved by
/// grafting routes from one member onto another.
void evolve_population(Crew& crew, const Routes& start);

}  // namespace ruta
