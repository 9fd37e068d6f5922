#pragma once

#include "ruta/search/fast/moves/toolkit.hpp"

namespace ruta {

/// A node goes to another place. If it has a partner, that comes back from there to the node's
/// route, and not necessarily to the node's place: SWAP*, after Vidal (2022).
struct Transfer {
  double value = 0;  ///< What it adds to the plan's.
  int node = 0;
  Place place;
  int partner = 0;
  Place partners_place;
};

/// Replaces `best` if a SWAP* that puts the lifted node at `target` has a lower value.
void find_swap_star(Toolkit& tools, const Plan::Lift& lifted, const Detour& target, Transfer& best);

void apply(Plan& plan, const Transfer& transfer);

}  // namespace ruta
