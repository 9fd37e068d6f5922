#include "ruta/problem/shortest_paths.hpp"

#include <algorithm>
#include <vector>

namespace ruta {
namespace {

bool is_direct(const Instance& instance) {
  const Problem& problem = instance.problem();
  return (problem.metric == Metric::euclidean || problem.metric == Metric::great_circle) &&
         problem.rounding == Rounding::exact && problem.travel_times.empty() &&
         problem.profiles.empty();
}

}  // namespace

/// Dijkstra's algorithm. A route passes through a depot only to reload.
double shortest_path(const Instance& instance, int kind, int from, int to, double Leg::*measure) {
  const auto leg = [&](int one, int other) { return instance.true_leg(kind, one, other).*measure; };
  double best = leg(from, to);
  if (is_direct(instance) || best == 0) return best;
  std::vector<int> open = instance.customers();
  std::ranges::copy(*instance.fleet().kinds()[kind].terms.reloads_at, std::back_inserter(open));
  std::vector<double> least(instance.size());
  for (const int stop : open) least[stop] = leg(from, stop);
  while (!open.empty()) {
    const auto nearest = std::ranges::min_element(open, {}, [&](int stop) { return least[stop]; });
    const int via = *nearest;
    if (least[via] >= best) break;
    open.erase(nearest);
    best = std::min(best, least[via] + leg(via, to));
    for (const int stop : open) least[stop] = std::min(least[stop], least[via] + leg(via, stop));
  }
  return best;
}

bool shortest_paths_are_affordable(const Instance& instance) {
  return is_direct(instance) || instance.size() <= 5000;
}

}  // namespace ruta
