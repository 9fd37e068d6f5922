#pragma once

#include "ruta/evaluation/network/units.hpp"
#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/search/fast/plan/plan.hpp"

namespace ruta {

/// Steers each limit's weight, so that the search keeps that limit a set share of the time.
class PenaltyControl {
 public:
  /// `leg` is the length of a typical one, and `routes` are any that show how fast vehicles go.
  PenaltyControl(const Instance& instance, const VehicleRoutes& routes, double leg);

  [[nodiscard]] const PenaltyWeights& weights() const { return weights_; }
  [[nodiscard]] double leg() const { return leg_; }
  /// Weights at which no breach pays.
  [[nodiscard]] PenaltyWeights walls() const;
  /// The guess with which steering began.
  [[nodiscard]] double first_weight(int limit) const { return steering_[limit].first; }
  void aim_at(double feasible_share);
  /// For other routes than those on which the weight was steered.
  void scale(Limit limit, double factor);
  /// Likewise, but within the weight's bounds.
  void adjust(Limit limit, double factor);
  /// Raises the weights, once, to what breaking a limit could gain on this plan.
  void outbid(const Plan& plan);
  /// Multiplies the weights of these limits, which have been broken for too long.
  /// Unless that `lasts`, it says only that time was short, and forget_haste() undoes it.
  void escalate(unsigned broken, double factor, bool lasts);
  void forget_haste();
  /// Divides those of the limits that have been kept since the last call, if they were escalated.
  void relent(double factor);

  /// `broken` has a bit for each limit that the plan now breaks.
  void observe(unsigned broken) {
    ever_broken_ |= broken;
    times_broken_[0] += static_cast<int>(broken & 1);
    for (int limit = 1; (broken >>= 1) != 0; ++limit) {
      times_broken_[limit] += static_cast<int>(broken & 1);
    }
    if (++observed_ == period) steer();
  }

 private:
  static constexpr int period = 128;

  struct Steering {
    double feasible_share = 0.5;
    double least = 0;
    double most = 0;
    double first = 0;
    double haste = 1;
    double first_step = 0.15;
    int streak = 0;
  };

  void steer();

  double leg_;
  double outbid_ = 1;
  double wage_ = 0;
  PenaltyWeights weights_{};
  ByLimit<Steering> steering_{};
  ByLimit<int> times_broken_{};
  int observed_ = 0;
  unsigned ever_broken_ = 0;
};

}  // namespace ruta
