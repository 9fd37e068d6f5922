#include "ruta/search/fast/string_removal.hpp"

#include <algorithm>

namespace ruta {
namespace {

/// Half the strings keep a piece in their middle, which lets a trip be cut in two places.
int draw_kept(Random& random, int removed, int stops) {
  if (removed < 2 || removed == stops || random.below(2) == 0) return 0;
  int kept = 1;
  while (removed + kept < stops && random.below(5) != 0) ++kept;
  return kept;
}

void remove_string(Plan& plan, Random& random, int node, int longest, std::vector<int>& removed) {
  const int trip = plan.trip_of(node);
  const int stops = plan[trip].stops();
  const int count = 1 + random.below(std::min(stops, longest));
  const int kept = draw_kept(random, count, stops);
  const int span = count + kept;
  const int position = plan[trip].position_of(node);
  const int earliest = std::max(0, position - span + 1);
  const int first = earliest + random.below(std::min(position, stops - span) - earliest + 1);
  const int head = kept == 0 ? count : 1 + random.below(count - 1);
  if (kept > 0) plan.remove(trip, first + head + kept, count - head, removed);
  plan.remove(trip, first, head, removed);
}

/// Removes the nodes that must ride with those in `removed`, and appends them.
void remove_companions(const Network& network, Plan& plan, std::vector<int>& removed) {
  for (std::size_t index = 0; index < removed.size(); ++index) {
    const int companion = network.next_companion(removed[index]);
    const int trip = plan.trip_of(companion);
    if (trip != Plan::unserved) plan.remove(trip, plan[trip].position_of(companion), 1, removed);
  }
}

}  // namespace

void remove_strings(const Network& network, Plan& plan, Random& random, int seed,
                    std::vector<int>& removed) {
  for_each_string(
      network, plan.used(), random, seed, 1, [&](int node) { return plan.trip_of(node); },
      Plan::unserved,
      [&](int node, int longest) { remove_string(plan, random, node, longest, removed); });
  if (network.has_companions()) remove_companions(network, plan, removed);
}

}  // namespace ruta
