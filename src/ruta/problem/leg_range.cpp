#include "ruta/problem/leg_range.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace ruta {
namespace {

/// The least length such that legs no longer lead from the depot to every stop that has a way at
/// all: Prim's algorithm.
template <class Leg>
double bottleneck(const Problem& problem, const Leg& leg) {
  std::vector<int> open(problem.stops.size());
  std::iota(open.begin(), open.end(), 0);
  std::vector<double> least(open.size(), unlimited);
  least[problem.depot] = 0;
  double widest = 0;
  while (!open.empty()) {
    const auto nearest = std::ranges::min_element(open, {}, [&](int stop) { return least[stop]; });
    const int via = *nearest;
    if (least[via] == unlimited) break;
    widest = std::max(widest, least[via]);
    open.erase(nearest);
    for (const int stop : open) least[stop] = std::min(least[stop], leg(via, stop));
  }
  return widest;
}

}  // namespace

LegRange leg_range(const Problem& problem, std::span<const double> matrix) {
  LegRange range;
  double shortest = unlimited;
  for (const double leg : matrix) {
    range.has_closed |= leg == unlimited;
    if (leg != unlimited) range.longest = std::max(range.longest, leg);
    if (leg > 0) shortest = std::min(shortest, leg);
  }
  range.ordinary = range.longest;
  const std::size_t size = problem.stops.size();
  const double dwarfing = std::max(1e4, 4 * static_cast<double>(size));
  if (range.longest <= dwarfing * shortest) return range;

  const double needed = std::max(
      {shortest, bottleneck(problem, [&](int from, int to) { return matrix[from * size + to]; }),
       bottleneck(problem, [&](int to, int from) { return matrix[from * size + to]; })});
  range.ordinary = 0;
  for (const double leg : matrix) {
    if (leg <= dwarfing * needed) range.ordinary = std::max(range.ordinary, leg);
  }
  return range;
}

}  // namespace ruta
