#pragma once

#include <optional>

#include "ruta/search/fast/strategy/worker.hpp"

namespace ruta {

/// A first solution: the user's plan, repaired, or else savings routes fitted to the fleet and the
/// rules. If there is none it notes what was in the way. Throws InfeasibleError on Gecode's proof.
std::optional<Routes> find_start(Worker& worker);

/// Eliminates routes until the lower bound, or until this fraction of the run. Publishes each
/// smaller fleet and returns the last.
Routes minimise_fleet(Worker& worker, Routes routes, double until);

}  // namespace ruta
