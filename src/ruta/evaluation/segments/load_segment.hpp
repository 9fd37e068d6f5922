#pragma once

#include <algorithm>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// The load of some consecutive stops of one trip, in one dimension.
struct LoadSegment {
  Load from_depot = 0;  ///< What they get, and so is on board from the trip's start.
  Load change = 0;      ///< Of the load, from before the first to after the last.
  Load rise = 0;        ///< The most by which the load is above that before the first.
  Load shipped = 0;     ///< The part of `change` that stays on board at a reload.

  static LoadSegment call(const Instance& instance, int stop, int dimension) {
    const Load demand = instance.demand(stop, dimension);
    const Load shipment = instance.shipped(stop, dimension);
    const Load net = shipment + instance.collected(stop, dimension) - demand;
    return {demand, net, std::max<Load>(0, net), shipment};
  }

  [[nodiscard]] constexpr LoadSegment then(const LoadSegment& next) const {
    return {from_depot + next.from_depot, change + next.change, std::max(rise, change + next.rise),
            shipped + next.shipped};
  }

  /// Of a whole trip, or its beginning: the most that is on board.
  [[nodiscard]] constexpr Load peak() const { return from_depot + rise; }
  /// Of a whole trip: what the next one begins with.
  [[nodiscard]] constexpr LoadSegment reloaded() const {
    return {.from_depot = shipped, .shipped = shipped};
  }
  /// As the beginning of a trip: whether all that fits after the other fits after this.
  [[nodiscard]] constexpr bool dominates(const LoadSegment& other) const {
    return peak() <= other.peak() && from_depot + change <= other.from_depot + other.change &&
           shipped <= other.shipped;
  }
};

}  // namespace ruta
