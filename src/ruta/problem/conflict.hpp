#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace ruta {

/// Stops that one vehicle may not have together: it may serve stops of at most `limit` of the
/// parts. If it is ordered, there are two parts, and no stop of the first may come before one of
/// the second. If it has weights, `limit` is on the sum of those of the vehicle's stops.
struct Conflict {
  static constexpr int typical_weight = 1024;

  std::vector<std::vector<int>> parts;  ///< No stop is in two.
  int limit = 1;
  bool is_ordered = false;
  std::vector<int> kinds;    ///< Of the vehicles that it binds. Empty means all.
  std::vector<int> weights;  ///< Of each stop of a part.

  [[nodiscard]] bool is_sum() const { return !weights.empty(); }
  [[nodiscard]] bool binds(int kind) const {
    return kinds.empty() || std::ranges::binary_search(kinds, kind);
  }
  /// For a sum, whose parts are sorted.
  [[nodiscard]] int weight_of(std::span<const int> stops) const {
    int sum = 0;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      for (const int stop : stops)
        sum += std::ranges::binary_search(parts[part], stop) ? weights[part] : 0;
    }
    return sum;
  }
};

}  // namespace ruta
