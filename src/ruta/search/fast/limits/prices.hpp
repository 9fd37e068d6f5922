#pragma once

#include <array>
#include <cstdint>

namespace ruta {

/// What a route may break, each at a price of its own.
enum class Limit {
  overload,  ///< The total of the first load dimension.
  cargo,     ///< Any other load, in millionths of its capacity.
  length,
  stops,
  time_warp,
  rules,
  barred,    ///< Legs that a vehicle may not drive.
  rounding,  ///< The checker refuses a route that the rounded numbers let pass.
};
inline constexpr int limit_count = 8;

template <class Value>
struct ByLimit : std::array<Value, limit_count> {
  using std::array<Value, limit_count>::operator[];
  Value& operator[](Limit limit) { return (*this)[static_cast<std::size_t>(limit)]; }
  const Value& operator[](Limit limit) const { return (*this)[static_cast<std::size_t>(limit)]; }
};

/// How far a route or a plan is over each limit.
using Excess = ByLimit<std::int64_t>;
/// What a unit of each excess counts as, in distance.
using Prices = ByLimit<double>;

/// A price that no saving in distance can pay, and a cost that only such a penalty passes.
inline constexpr double prohibitive_price = 1e30;
inline constexpr double any_distance = 1e25;

inline Prices prohibitive_prices() {
  Prices prices;
  prices.fill(prohibitive_price);
  return prices;
}

inline double penalty_of(const Excess& excess, const Prices& prices) {
  double penalty = 0;
  for (int limit = 0; limit < limit_count; ++limit) {
    penalty += prices[limit] * static_cast<double>(excess[limit]);
  }
  return penalty;
}

/// The number if it is positive, else 0. Written with std::max it may become a branch, which the
/// search's data would mispredict half the time.
constexpr std::int64_t positive_part(std::int64_t value) {
  return value & ~(value >> 63);
}

}  // namespace ruta
