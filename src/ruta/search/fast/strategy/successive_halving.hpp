#pragma once

#include <array>

namespace ruta {

/// Few offspring ever beat their parent. So at each of some stages of its annealing one must clear
/// a bar, which is steered so that a set share of them do.
class SuccessiveHalving {
 public:
  static constexpr int stages = 3;

  /// `leg` is the scale of costs.
  explicit SuccessiveHalving(double leg) : step_(0.2 * leg) { bars_.fill(3 * leg); }

  /// How far through the annealing a stage comes. Each takes about the same time in all.
  static double progress_at(int stage) { return std::array{1.0 / 27, 1.0 / 9, 1.0 / 3}[stage]; }

  void start(double parents_cost) { parents_cost_ = parents_cost; }

  /// `value` is the offspring's length plus its penalties.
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
