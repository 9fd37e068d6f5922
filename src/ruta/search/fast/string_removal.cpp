#include "ruta/search/fast/string_removal.hpp"

#include <algorithm>

namespace ruta {
namespace {

constexpr double mean_removed = 8;
constexpr double longest_string = 8;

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
  const double mean_stops = static_cast<double>(network.size() - 1) / std::max(1, plan.used());
  const double longest = std::min(longest_string, mean_stops);
  // Emptying a small problem would only ever rebuild its few greedy solutions.
  const double wanted = std::min(mean_removed, network.size() / 2.0);
  const double most_strings = std::max(2.0, 4 * wanted / (1 + longest) - 1);
  int strings = 1 + static_cast<int>(random.unit() * most_strings);

  std::uint64_t ruined = 0;  // By trip modulo 64: a clash only passes over a trip.
  const auto ruin = [&](int node) {
    const int trip = plan.trip_of(node);
    if (trip == Plan::unserved || ((ruined >> (trip % 64)) & 1) != 0) return;
    ruined |= std::uint64_t{1} << (trip % 64);
    remove_string(plan, random, node, static_cast<int>(longest + random.unit()), removed);
    --strings;
  };
  ruin(seed);
  for (const int node : network.neighbours(seed)) {
    if (strings == 0) break;
    ruin(node);
  }
  if (network.has_companions()) remove_companions(network, plan, removed);
}

}  // namespace ruta
