#pragma once

#include <vector>

#include "ruta/search/fast/plan/plan.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// What a removal leaves for reinsertion.
struct Ruin {
  std::vector<int> removed;
  /// Nodes beside the legs that the removed nodes' own neighbours may not lead to: the gaps, and
  /// two of the long legs at the depot.
  std::vector<int> anchors;

  void clear() {
    removed.clear();
    anchors.clear();
  }
};

struct Removal {
  double scale = 1;       ///< Multiplies the usual number of nodes.
  bool by_trips = false;  ///< The strings are shorter, and several may be from one route.
};

/// Takes a string of adjacent nodes from each of a few routes near `seed`, after Christiaens and
/// Vanden Berghe (2020), and adds them to `ruin`.
/// A shipment's other end goes too, and often so do a node's companions. Optional nodes nearby that
/// are not served are added.
void remove_strings(Plan& plan, Random& random, int seed, Removal removal, Ruin& ruin);

/// Takes out a string as Plan::remove() does, and returns the node after the gap. Unless
/// remove_strings() follows, a shipment's other end stays.
int cut_out(Plan& plan, int first, int count, Ruin& ruin);

/// Takes out those that the edits since the last commit have left beside another, or at an end.
void remove_idle_reloads(Plan& plan);

/// Takes out all other parts of the split orders in the ruin, and lists each by its first node
/// alone.
void gather_parts(Plan& plan, Ruin& ruin);

/// Takes out one node, with its shipment's other end.
void remove_task(Plan& plan, int node, Ruin& ruin);

}  // namespace ruta
