#pragma once

#include "ruta/models/side/plan_statement.hpp"

namespace ruta::models {

/// How far a conflict may go beyond what propagation has shown.
enum class Guesses {
  none,
  among_few,  ///< From a refusal of up to three stops.
  any,
};

/// See SideConstraint::explain(). The conflict is for the route's vehicle, and names no kinds.
std::optional<Conflict> learn_conflict(const SideRoot& root, const StatedRoute& route,
                                       Guesses guesses, const Effort& effort,
                                       Statistics& statistics);

/// Whether propagation bears the conflict out on this vehicle too, in a few samples.
bool holds_on(const SideRoot& root, int vehicle, const Conflict& conflict, Statistics& statistics);

}  // namespace ruta::models
