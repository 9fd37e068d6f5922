#pragma once

#include "ruta/bound/lower_bound.hpp"

namespace ruta::bound {

/// Thrown by Goal::poll(). Work that is cut short proves nothing, so it is simply abandoned.
struct Stopped {};

/// A sum of terms that knows how far rounding may have moved it.
class SafeSum {
 public:
  void add(double term) {
    sum_ += term;
    magnitude_ += term < 0 ? -term : term;
  }
  /// For numbers that went into the terms, and may have cancelled there.
  void allow_for(double magnitude) { magnitude_ += magnitude; }
  /// A thousand times the error of a double, for each of a hundred steps along a route.
  [[nodiscard]] double error() const { return 1e-11 * magnitude_; }
  [[nodiscard]] double at_least() const { return static_cast<double>(sum_) - error(); }

 private:
  long double sum_ = 0;
  double magnitude_ = 0;
};

/// What is left to prove. Every claim goes through it.
class Goal {
 public:
  Goal(const Instance& instance, const BoundOptions& options, Incumbent& incumbent);

  [[nodiscard]] Incumbent& incumbent() const { return incumbent_; }
  [[nodiscard]] double best_cost() const { return best_cost_; }
  /// Plans that cost more are of no interest. It never rises.
  [[nodiscard]] double limit() const;
  [[nodiscard]] bool is_met() const { return bound_ > limit(); }
  [[nodiscard]] double bound() const { return bound_; }
  /// Whether no plan of some routes is better than the one with each in its cheapest order.
  [[nodiscard]] bool is_settled_by_routes() const;

  /// No plan that costs limit() or less costs less than this.
  void raise(double bound);
  /// Takes note of a better plan. Throws Stopped.
  void poll();
  void offer(const Routes& routes, const std::vector<int>& kinds);

 private:
  /// A bound of this much is enough.
  [[nodiscard]] double target() const;

  Incumbent& incumbent_;
  double gap_;
  Features side_;
  double grain_;  ///< Every plan's cost is a multiple of this; 0 if no such number is known.
  double best_cost_;
  double bound_ = 0;
  bool has_doubt_ = false;  ///< Some plan was neither taken nor refused.
};

}  // namespace ruta::bound
