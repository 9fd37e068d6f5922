#pragma once

#include <algorithm>

#include "ruta/search/fast/insertion.hpp"

namespace ruta {

/// The cost of a unit of excess, steered so that the search is feasible a set share of the time.
class ExcessPrice {
 public:
  /// No excess at any price.
  ExcessPrice() = default;
  explicit ExcessPrice(double first) : price_(first), least_(first * 1e-4), most_(first * 1e9) {}

  [[nodiscard]] double value() const { return price_; }

  void aim_at(double feasible_share) { feasible_share_ = feasible_share; }

  void observe(bool feasible) {
    feasible_ += feasible ? 1 : 0;
    if (++observed_ < period) return;
    // The longer the share stays off target on one side, the larger the steps.
    const int direction = feasible_ < feasible_share_ * period ? 1 : -1;
    streak_ = direction * streak_ > 0 ? streak_ + direction : direction;
    const double step = first_step_ + 0.003 * (1 + 0.02 * std::min(std::abs(streak_), 500));
    // The first price is only a guess, so steps are large until they have crossed the right one.
    first_step_ *= streak_ == direction ? 0.6 : 0.99;
    price_ = std::clamp(direction > 0 ? price_ * (1 + step) : price_ / (1 + step), least_, most_);
    observed_ = feasible_ = 0;
  }

 private:
  static constexpr int period = 128;
  double first_step_ = 0.15;
  double feasible_share_ = 0.5;
  double price_ = prohibitive_price;
  double least_ = prohibitive_price;
  double most_ = prohibitive_price;
  int observed_ = 0;
  int feasible_ = 0;
  int streak_ = 0;
};

}  // namespace ruta
