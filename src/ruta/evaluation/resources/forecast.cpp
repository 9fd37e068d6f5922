#include "ruta/evaluation/resources/forecast.hpp"

#include <algorithm>

namespace ruta {

/// Waiting is left out, since a move may put it to use.
void Forecast::note(std::span<const int> nodes, const ShiftFinding& bound,
                    const ShiftFinding& walked) {
  Missed missed;
  if (std::ssize(nodes) >= fewest_stops && bound.duration > 0) {
    missed = {positive_part(walked.cost - walked.waiting - bound.cost),
              static_cast<double>(positive_part(walked.duration - walked.idle - bound.duration)),
              static_cast<double>(positive_part(walked.excess - bound.excess)),
              static_cast<double>(bound.duration)};
  }
  for (const int node : nodes) missed_[node] = missed;
}

ShiftFinding Forecast::of(const Splice& splice, ShiftFinding bound) const {
  const Missed& head = missed_[network_.is_depot(splice.head) ? splice.tail : splice.head];
  const Missed& tail = missed_[network_.is_depot(splice.tail) ? splice.head : splice.tail];
  const double share =
      std::min(1.0, static_cast<double>(bound.duration) / std::max(head.out_of, tail.out_of));
  bound.cost += share * std::min(head.cost, tail.cost);
  bound.duration += static_cast<Time>(share * std::min(head.duration, tail.duration));
  if (share == 1) bound.excess += static_cast<Time>(std::min(head.excess, tail.excess));
  return bound;
}

}  // namespace ruta
