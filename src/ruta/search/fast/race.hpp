#pragma once

#include <array>

namespace ruta {

/// Successive halving for children, few of which ever beat their parent. At each of some stages of
/// its annealing a child must clear a bar, which is steered so that a set share of children do.
class Race {
 public:
  static constexpr int stages = 3;

  /// `leg` is the scale of costs.
  explicit Race(double leg) : step_(0.2 * leg) { bars_.fill(3 * leg); }

  /// How far through the annealing a stage comes. Each takes about the same time in all.
  static double progress_at(int stage) { return std::array{1.0 / 27, 1.0 / 9, 1.0 / 3}[stage]; }

  void start(double parents_cost) { parents_cost_ = parents_cost; }

  /// `value` is the child's length plus its priced excess.
  bool clears(int stage, double value) {
    constexpr double share_clearing = 0.35;
    const bool cleared = value - parents_cost_ < bars_[stage];
    bars_[stage] += step_ * (share_clearing - (cleared ? 1 : 0));
    return cleared || value < parents_cost_;
  }

 private:
  double step_;
  double parents_cost_ = 0;
  std::array<double, stages> bars_{};
};

}  // namespace ruta
