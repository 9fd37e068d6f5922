#include "ruta/search/fast/linked/linked_ruin.hpp"

#include "ruta/search/fast/string_removal.hpp"

namespace ruta {
namespace {

/// A string that meets the end of its trip is cut short.
void remove_linked_string(LinkedPlan& plan, Random& random, int node, int longest, Ruin& ruin) {
  constexpr int most_kept = 4;
  const int count = 1 + random.below(longest);
  const bool has_middle = count > 1 && random.below(2) == 0;
  int kept = has_middle ? 1 + random.below(1 + random.below(most_kept)) : 0;
  for (int back = random.below(count + kept); back > 0 && plan[node].before != 0; --back) {
    node = plan[node].before;
  }
  const auto cut = [&](int nodes) {
    const LinkedPlan::Place gap = plan.remove(node, nodes, ruin.removed);
    ruin.anchors.push_back(gap.before != 0 ? gap.before : gap.after);
    node = gap.after;
  };
  const int head = has_middle ? 1 + random.below(count - 1) : count;
  cut(head);
  for (; kept > 0 && node != 0; --kept) node = plan[node].after;
  if (has_middle && node != 0) cut(count - head);
}

}  // namespace

void remove_strings(LinkedPlan& plan, Random& random, int seed, double scale, Ruin& ruin) {
  ruin.removed.clear();
  ruin.anchors.clear();
  const auto trip_of = [&](int node) { return plan[node].trip; };
  for_each_string(
      plan.network(), plan.used(), random, seed, scale, trip_of, LinkedPlan::nowhere,
      [&](int node, int longest) { remove_linked_string(plan, random, node, longest, ruin); });
  // A trip from afar may pass by on its way to or from the depot.
  const auto any_vehicle = [&] { return plan.vehicle(1 + random.below(plan.slots() - 1)); };
  ruin.anchors.push_back(any_vehicle().first);
  ruin.anchors.push_back(any_vehicle().last);
}

}  // namespace ruta
