#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// Fits an instance's distances into the 32 bits of the search's tables. Nearly always they fit as
/// they are. Otherwise they are rounded down, so that no route is taken for longer than it is.
class DistanceUnit {
 public:
  explicit DistanceUnit(const Instance& instance) : instance_(instance) {
    constexpr Cost room = std::numeric_limits<std::int32_t>::max() - 1;
    // Legs that dwarf the others are cut down, but must still outweigh many of them.
    const bool has_outsized = instance.longest_leg() > instance.ordinary_bound();
    unit_ = 1 + instance.ordinary_bound() / (has_outsized ? room / 256 : room);
    longest_ = static_cast<std::int32_t>(std::min(instance.longest_leg() / unit_, room));
    is_exact_ = unit_ == 1 && instance.longest_leg() <= room;
  }

  /// How many of the instance's units make one.
  [[nodiscard]] Cost unit() const { return unit_; }
  [[nodiscard]] std::int32_t longest() const { return longest_; }
  /// The length that marks a closed leg. It is modest, so that a search can pass through one.
  [[nodiscard]] std::int32_t closed() const { return longest_ + 1; }
  /// Whether every open leg is as the instance has it.
  [[nodiscard]] bool is_exact() const { return is_exact_; }

  [[nodiscard]] std::int32_t distance(int from_stop, int to_stop) const {
    const Cost distance = instance_.leg_distance(from_stop, to_stop);
    if (distance > instance_.longest_leg()) return closed();
    return static_cast<std::int32_t>(is_exact_ ? distance
                                               : std::min<Cost>(distance / unit_, longest_));
  }

 private:
  const Instance& instance_;
  Cost unit_ = 1;
  std::int32_t longest_ = 0;
  bool is_exact_ = true;
};

/// Likewise for the first load dimension, which the insertion scan prices. Without loads, or with
/// reloads, everything is 0.
class LoadUnit {
 public:
  explicit LoadUnit(const Instance& instance);

  [[nodiscard]] Load capacity(const Fleet::Kind& kind) const;
  [[nodiscard]] Load largest_capacity() const { return largest_; }
  [[nodiscard]] Load demand(int stop) const {
    return applies_ ? instance_.demand(stop, 0) / unit_ : 0;
  }
  /// Of a part of a demand.
  [[nodiscard]] Load of(Load load) const {
    return !applies_ ? 0 : (unit_ == 1 ? load : load / unit_);
  }
  /// Whether a load is within capacity() exactly when the checker accepts it.
  [[nodiscard]] bool is_exact() const { return is_exact_; }

 private:
  const Instance& instance_;
  bool applies_;
  Load unit_ = 1;
  Load total_ = 0;
  Load largest_ = 0;
  bool is_exact_ = true;
};

}  // namespace ruta
