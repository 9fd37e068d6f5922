#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "ruta/evaluation/features.hpp"
#include "ruta/evaluation/network/units.hpp"

namespace ruta {

/// Straight-line distances, worked out when they are needed. Among thousands of stops that is as
/// quick as a table, which no longer fits the processor's cache.
class Plane {
 public:
  struct Spot {
    double x = 0;
    double y = 0;
  };

  /// The distances between one node and any other, either way.
  struct Row {
    const Spot* spots;
    Spot origin;
    double rounding;

    [[gnu::always_inline]] Cost operator[](std::int64_t other) const {
      const double x = spots[other].x - origin.x;
      const double y = spots[other].y - origin.y;
      return static_cast<Cost>(std::sqrt(x * x + y * y) + rounding);
    }
  };

  /// A distance may differ from the instance's in its last digit, so none may count toward a limit.
  static bool suits(const Instance& instance, Features features);

  Plane() = default;
  /// Node k is at stops[k].
  Plane(const Instance& instance, const DistanceUnit& unit, const std::vector<int>& stops);

  [[nodiscard]] bool empty() const { return spots_.empty(); }
  [[nodiscard, gnu::always_inline]] Row row(int node) const {
    return {spots_.data(), spots_[node], rounding_};
  }

 private:
  std::vector<Spot> spots_;  ///< By DistanceUnit.
  double rounding_ = 0;
};

}  // namespace ruta
