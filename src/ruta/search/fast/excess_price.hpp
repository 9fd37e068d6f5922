#pragma once

#include <algorithm>

#include "ruta/search/fast/insertion.hpp"
#include "ruta/search/fast/tune.hpp"

namespace ruta {

/// The cost of a unit of excess, steered so that the search is feasible a set share of the time.
class ExcessPrice {
 public:
  /// No excess at any price.
  ExcessPrice() = default;
  explicit ExcessPrice(double first) : price_(first), least_(first * 1e-4), most_(first * 1e9) {}

  [[nodiscard]] double value() const { return price_; }

  void observe(bool feasible) {
    feasible_ += feasible ? 1 : 0;
    if (++observed_ < period) return;
    // The longer the share stays off target on one side, the larger the steps.
    const int direction = feasible_ < TUNE(FEAS, 0.25) * period ? 1 : -1;
    streak_ = direction * streak_ > 0 ? streak_ + direction : direction;
    const double step = TUNE(PSTEP, 0.005) * (1 + std::min(std::abs(streak_), 200) * TUNE(PACC, 0.05));
    price_ = std::clamp(direction > 0 ? price_ * (1 + step) : price_ / (1 + step * TUNE(PDOWN, 1)), least_, most_);
    observed_ = feasible_ = 0;
  }

 private:
  static constexpr int period = 128;
  double price_ = prohibitive_price;
  double least_ = prohibitive_price;
  double most_ = prohibitive_price;
  int observed_ = 0;
  int feasible_ = 0;
  int streak_ = 0;
};

}  // namespace ruta
