#pragma once

#include "ruta/models/side/plan_statement.hpp"

namespace ruta::models {

/// See SideConstraint::explain(). The conflict is for the route's vehicle, and names no kinds.
std::optional<Conflict> learn_conflict(const SideRoot& root, const StatedRoute& route,
                                       bool generalises, const Effort& effort,
                                       Statistics& statistics);

/// Whether propagation bears the conflict out on this vehicle too, in a few samples.
bool holds_on(const SideRoot& root, int vehicle, const Conflict& conflict, Statistics& statistics);

}  // namespace ruta::models
