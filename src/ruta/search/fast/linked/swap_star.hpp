#pragma once

#include "ruta/search/fast/linked/insertion_scan.hpp"

namespace ruta {

/// A node goes to another place. If it has a partner, that comes back from there to the node's
/// trip, and not necessarily to the node's place: SWAP*, after Vidal (2022).
struct Transfer {
  double value = 0;  ///< Added length plus priced added overload.
  int node = 0;
  LinkedPlan::Place place;
  int partner = 0;
  LinkedPlan::Place partners_place;
};

/// Replaces `best` if a SWAP* that puts the lifted node at `target` has a lower value.
void find_swap_star(const LinkedPlan& plan, const Tariff& tariff, const LinkedPlan::Lift& lifted,
                    const Detour& target, Transfer& best);

void apply(LinkedPlan& plan, const Transfer& transfer);

}  // namespace ruta
