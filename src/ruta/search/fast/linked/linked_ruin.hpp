#pragma once

#include <vector>

#include "ruta/search/fast/linked/linked_plan.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// What a removal leaves for reinsertion.
struct Ruin {
  std::vector<int> removed;
  /// Nodes beside the legs that the removed nodes' own neighbours may not lead to: the gaps, and
  /// two of the long legs at the depot.
  std::vector<int> anchors;
};

/// Replaces `ruin` by the strings that for_each_string() chooses, and takes them out of the plan.
void remove_strings(LinkedPlan& plan, Random& random, int seed, double scale, Ruin& ruin);

}  // namespace ruta
