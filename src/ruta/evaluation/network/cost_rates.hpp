#pragma once

#include <span>
#include <utility>
#include <vector>

#include "ruta/evaluation/network/units.hpp"

namespace ruta {

/// Puts a fleet's costs into units of distance, so that temperatures and prices need know nothing
/// of money. Each kind gets one rate for distance that includes the time a drive typically takes.
/// What that misses, such as waiting, is left to RunningCosts and Schedule.
struct CostRates {
  struct Kind {
    double fixed = 0;
    double rate = 1;  ///< About 1 on average.
  };

  /// `legs` are some typical ones, as pairs of stops.
  CostRates(const Instance& instance, const DistanceUnit& unit,
            std::span<const std::pair<int, int>> legs);
  CostRates() = default;

  std::vector<Kind> kinds;
  double per_money = 1;  ///< The search's units for one of the user's.
  double least_rate = 1;
  /// What a unit of service time costs on any vehicle at least. It is charged to the stop, not the
  /// route.
  double per_service = 0;
};

}  // namespace ruta
