#pragma once

#include "ruta/models/branchers.hpp"
#include "ruta/models/conditions.hpp"
#include "ruta/models/model_options.hpp"
#include "ruta/models/proof_search.hpp"
#include "ruta/problem/record.hpp"

namespace ruta::models {

/// Depth-first search with the root's bound as a propagator. Where plug-ins constrain the
/// allocation, or the brancher is to steer, the model of R is posted beside it. False if a node was
/// stuck.
bool search_for_proof(std::unique_ptr<ProofNode> root, const Requirements& requirements,
                      int most_routes, const ModelOptions& options, const NamedBrancher& brancher,
                      Statistics& statistics);

}  // namespace ruta::models
