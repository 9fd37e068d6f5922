#pragma once

#include <algorithm>
#include <type_traits>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// The load of some consecutive stops of one trip, in one dimension.
template <class Number>
struct BasicLoadSegment {
  Number from_depot = 0;  ///< What they get, and so is on board from the trip's start.
  Number change = 0;      ///< Of the load, from before the first to after the last.
  Number rise = 0;        ///< The most by which the load is above that before the first.
  Number shipped = 0;     ///< The part of `change` that stays on board at a reload.

  /// `shipment` is what a pickup loads, and negative at a delivery.
  static constexpr BasicLoadSegment call(Number demand, Number collected, Number shipment) {
    const Number net = shipment + collected - demand;
    return {demand, net, std::max<Number>(0, net), shipment};
  }

  static BasicLoadSegment call(const Instance& instance, int stop, int dimension) {
    if constexpr (std::is_integral_v<Number>) {
      return call(instance.demand(stop, dimension), instance.collected(stop, dimension),
                  instance.shipped(stop, dimension));
    } else {
      const Stop& it = instance.problem().stops[stop];
      return call(it.demand[dimension], it.collect.empty() ? 0 : it.collect[dimension],
                  instance.true_shipped(stop, dimension));
    }
  }

  [[nodiscard]] constexpr BasicLoadSegment then(const BasicLoadSegment& next) const {
    return {from_depot + next.from_depot, change + next.change, std::max(rise, change + next.rise),
            shipped + next.shipped};
  }

  /// Of a whole trip, or its beginning: the most that is on board.
  [[nodiscard]] constexpr Number peak() const { return from_depot + rise; }
  /// Of a whole trip: what the next one begins with.
  [[nodiscard]] constexpr BasicLoadSegment reloaded() const {
    return {.from_depot = shipped, .shipped = shipped};
  }
  /// As the beginning of a trip: whether all that fits after the other fits after this.
  [[nodiscard]] constexpr bool dominates(const BasicLoadSegment& other) const {
    return peak() <= other.peak() && from_depot + change <= other.from_depot + other.change &&
           shipped <= other.shipped;
  }
};

using LoadSegment = BasicLoadSegment<Load>;
/// In the user's own numbers.
using TrueLoadSegment = BasicLoadSegment<double>;

}  // namespace ruta
