#pragma once

#include "ruta/routing/relaxation.hpp"

namespace ruta::routing {

/// Closes the gap that the dual leaves, by requiring and forbidding edges depth first. Starts from
/// the relaxation's tree and its multipliers. True if, within `nodes`, it shows that no tour costs
/// less than the relaxation's goal. The graph is left as it was.
bool branch_and_bound(Relaxation& relaxation, const CostVector& multipliers, int nodes,
                      StopPoll& poll);

}  // namespace ruta::routing
