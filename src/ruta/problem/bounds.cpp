#include "ruta/problem/bounds.hpp"

#include <algorithm>

#include "ruta/problem/scaling.hpp"
#include "ruta/problem/tolerance.hpp"

namespace ruta {
namespace {

/// `rounded` is how many of the sum's terms may have been rounded up, each by less than 1.
Bound bound_of(double limit, double scale, int rounded) {
  const long double tolerated = static_cast<long double>(limit) * scale * (1 + 2 * binary_noise);
  if (tolerated >= no_limit) return {};
  return {scale_down(limit, scale), static_cast<std::int64_t>(tolerated) + rounded};
}

/// A sum that reaches the ceiling may hold a leg that was cut down to it.
Bound below_ceiling(const Instance& instance, double limit, Bound bound) {
  if (limit != unlimited) bound.safe = std::min(bound.safe, leg_ceiling(instance.size()) - 1);
  return bound;
}

}  // namespace

Bound capacity_bound(const Instance& instance, int dimension) {
  double largest = 0;
  for (const Fleet::Kind& kind : instance.fleet().kinds())
    largest = std::max(largest, kind.terms.capacity[dimension]);
  return capacity_bound(instance, dimension, largest);
}

Bound capacity_bound(const Instance& instance, int dimension, double capacity) {
  return bound_of(capacity, instance.load_scale(dimension),
                  instance.loads_are_exact(dimension) ? 0 : 2 * instance.size());
}

bool loads_leave_doubt(const Instance& instance) {
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    const Bound bound = capacity_bound(instance, dimension);
    if (bound.safe != bound.most) return true;
  }
  return false;
}

Bound length_bound(const Instance& instance, double limit, int stops) {
  const bool exact = instance.distances_are_exact() &&
                     (instance.times_are_exact() || !instance.length_includes_service());
  return below_ceiling(instance, limit,
                       bound_of(limit, instance.cost_scale(), exact ? 0 : 2 * stops + 1));
}

Bound arrival_bound(const Instance& instance, double closes, int stops) {
  const int rounded = instance.times_are_exact() ? 0 : 2 * stops + 2;
  return below_ceiling(instance, closes, bound_of(closes, instance.time_scale(), rounded));
}

}  // namespace ruta
