#pragma once

#include <cstdint>
#include <utility>

namespace ruta {

/// SplitMix64 with its own distributions. The standard library's differ between implementations,
/// and a seed must give the same routes everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) { state_ = bits(); }

  std::uint64_t bits() { return mix(state_ += 0x9e3779b97f4a7c15); }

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

  /// Scrambles a number; also serves as a hash.
  static std::uint64_t mix(std::uint64_t value) {
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
    value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
    return value ^ (value >> 31);
  }

 private:
  std::uint64_t state_;
};

}  // namespace ruta
