#pragma once

#include "ruta/search/run.hpp"

namespace ruta {

/// Gives each route of the run's best solution to the route solver: keeps a shorter order where
/// that is feasible, and records which orders are proved optimal.
void prove_orders(Run& run);

}  // namespace ruta
