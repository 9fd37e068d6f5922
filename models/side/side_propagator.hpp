#pragma once

#include "ruta/models/formulation.hpp"
#include "ruta/models/placement_brancher.hpp"
#include "ruta/models/side/side_query.hpp"

// A MiniZinc model, or a plug-in's constraint on whole plans, lives in a space of its own. These
// bring it to bear on the allocation model, which must have every customer. Order and times stay
// open, so what they prune is pruned for every plan.
namespace ruta::models {

void post_side_propagator(Formulation& formulation, SideQuery& query);

/// Takes the first placement that the model's search annotation comes to.
Heuristic as_annotated(const Packing& packing, SideQuery& query);

}  // namespace ruta::models
