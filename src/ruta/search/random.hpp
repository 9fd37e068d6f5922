#pragma once

#include <cstdint>
#include <utility>

#include "ruta/problem/mixing.hpp"

namespace ruta {

/// SplitMix64 with its own distributions. The standard library's differ between implementations,
/// and a seed must give the same routes everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) { state_ = bits(); }

  std::uint64_t bits() { return mix_bits(state_ += 0x9e3779b97f4a7c15); }

  /// Uniform in [0, count).
  int below(int count) {
    return static_cast<int>(((bits() >> 32) * static_cast<std::uint64_t>(count)) >> 32);
  }

  /// Uniform in (0, 1).
  double unit() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }

  template <class Range>
  void shuffle(Range& range) {
    for (int left = static_cast<int>(range.size()); left > 1; --left) {
      std::swap(range[left - 1], range[below(left)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace ruta
