#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>

namespace ruta {

/// What a route may break, each with a penalty weight of its own.
enum class Limit {
  overload,  ///< The total of the first load dimension.
  cargo,     ///< Any other load, in millionths of its capacity.
  length,
  stops,
  time_warp,
  rules,
  barred,    ///< Legs that a vehicle may not drive.
  rounding,  ///< The checker refuses a route that the rounded numbers let pass.
  side,      ///< Side constraints, in sixteenths of a stop.
};
inline constexpr int limit_count = 9;
inline constexpr int side_units_per_stop = 16;

template <class Value>
struct ByLimit : std::array<Value, limit_count> {
  using std::array<Value, limit_count>::operator[];
  Value& operator[](Limit limit) { return (*this)[static_cast<std::size_t>(limit)]; }
  const Value& operator[](Limit limit) const { return (*this)[static_cast<std::size_t>(limit)]; }
};

/// How far a route or a plan is over each limit.
using Excess = ByLimit<std::int64_t>;
/// What a unit of each excess counts as, in distance.
using PenaltyWeights = ByLimit<double>;

/// A weight that no saving in distance can pay, and a cost that only such a penalty passes.
inline constexpr double prohibitive = 1e30;
inline constexpr double any_distance = 1e25;

inline PenaltyWeights prohibitive_weights() {
  PenaltyWeights weights;
  weights.fill(prohibitive);
  return weights;
}

inline double penalty_of(const Excess& excess, const PenaltyWeights& weights) {
  double penalty = 0;
  for (int limit = 0; limit < limit_count; ++limit) {
    penalty += weights[limit] * static_cast<double>(excess[limit]);
  }
  return penalty;
}

/// A cost in whole 1,024ths. Sums of such costs are exact, so a plan's total does not drift when a
/// huge one comes and goes.
inline double exactly_summable(double cost) {
  constexpr double rounder = 0x1.8p42;  // Adding it leaves ten binary places.
  return (std::clamp(cost, -0x1p40, 0x1p40) + rounder) - rounder;
}

/// Likewise, but one that is too large for that keeps its size. It is for costs that may rightly
/// dwarf all others, and must still be told apart.
inline double summable(double cost) {
  return cost < 0x1p40 ? exactly_summable(cost) : std::min(cost, 0x1p70);
}

/// The number if it is positive, else 0. Written with std::max it may become a branch, which the
/// search's data would mispredict half the time.
constexpr std::int64_t positive_part(std::int64_t value) {
  return value & ~(value >> 63);
}
template <std::floating_point Real>
constexpr Real positive_part(Real value) {
  return std::max<Real>(0, value);
}

}  // namespace ruta
