#pragma once

#include "ruta/evaluation/features.hpp"
#include "ruta/problem/bounds.hpp"
#include "ruta/problem/scaling.hpp"

namespace ruta {

/// Makes an instance's times whole numbers. The instance's own scale knows only the problem's
/// drives, services and first windows, so where vehicles bring more, a finer one takes its place.
/// Drives, services and openings are rounded up and closings down, so a route is never taken for
/// earlier than it is.
class TimeUnit {
 public:
  /// For routes of at most so many stops.
  TimeUnit(const Instance& instance, Features features, int stops);

  /// How many make one of the user's.
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] Time up(double time) const { return scale_up(time, scale_); }
  [[nodiscard]] Time down(double time) const { return scale_down(time, scale_); }
  /// A drive or a service that is longer is cut down to this.
  [[nodiscard]] Time ceiling() const { return ceiling_; }
  /// Whether it is the instance's scale.
  [[nodiscard]] bool is_instances() const { return is_instances_; }
  /// Whether judging a route takes more than its earliest arrivals, in one window a stop.
  [[nodiscard]] bool times_whole_shifts() const { return times_whole_shifts_; }
  /// The most by which rounding makes a route late, unless is_instances().
  [[nodiscard]] Time slack() const { return slack_; }
  /// What a closing, or a limit on a sum of times, means for the rounded numbers.
  [[nodiscard]] Bound bound(double limit) const;

  /// The time for one of the instance's units of distance at this speed.
  [[nodiscard]] double pace(double speed) const { return scale_ / instance_.cost_scale() / speed; }

 private:
  const Instance& instance_;
  int stops_;
  Time ceiling_;
  bool times_whole_shifts_;
  bool is_instances_;
  double scale_;
  Time slack_ = 0;
};

}  // namespace ruta
