#pragma once

#include "ruta/search/random.hpp"

namespace ruta {

/// Learns from how high a rise a descent still comes down far enough, and skips most descents that
/// would start higher. Those are the slowest, since every move off a broken route must be priced.
class DescentScreen {
 public:
  /// `rise` is what the descent would have to gain.
  bool passes(double rise, Random& random) const {
    return ceiling_ == 0 || rise <= ceiling_ || random.below(one_in) == 0;
  }

  /// The ceiling settles where about nine successes in ten are below it.
  void note_success(double rise) {
    constexpr double step = 0.01;
    if (rise <= 0) return;
    if (ceiling_ == 0) ceiling_ = 4 * rise;
    ceiling_ *= rise > ceiling_ ? 1 + 9 * one_in * step : 1 - step;
  }

 private:
  static constexpr int one_in = 8;

  double ceiling_ = 0;  ///< It is 0 until the first success.
};

}  // namespace ruta
