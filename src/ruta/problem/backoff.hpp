#pragma once

#include <algorithm>

namespace ruta {

/// Spaces out a dear check for as long as it finds what was expected.
class Backoff {
 public:
  /// Counts one more occasion for it.
  bool is_due() { return --wait_ < 0; }
  /// Whether it is made on every occasion.
  [[nodiscard]] bool is_wary() const { return streak_ <= wary_for; }

  void note(bool was_expected) {
    constexpr int longest_streak = 300;
    streak_ = was_expected ? std::min(streak_ + 1, longest_streak) : 0;
    const int calm = std::max(0, streak_ - wary_for);
    wait_ = calm * calm / 25;
  }

 private:
  static constexpr int wary_for = 20;

  int streak_ = 0;
  int wait_ = 0;
};

}  // namespace ruta
