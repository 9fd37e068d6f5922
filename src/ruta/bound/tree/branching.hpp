#pragma once

#include <memory>

#include "ruta/bound/tree/subproblem.hpp"
#include "ruta/models/proof_search.hpp"

namespace ruta::bound {

/// The subproblem as the root of Gecode's search. With `settles_routes` it branches on whole
/// routes, which lets a plug-in's constraints refuse them one by one.
std::unique_ptr<ProofNode> proof_root(Subproblem all, bool settles_routes);

}  // namespace ruta::bound
