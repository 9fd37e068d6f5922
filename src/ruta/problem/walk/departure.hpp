#pragma once

#include <vector>

#include "ruta/problem/timetable.hpp"
#include "ruta/problem/walk/walk.hpp"

namespace ruta {

/// Finds the best time for a day to begin: that with the least fault, then the least cost, then the
/// earliest end, and then the latest such.
class DepartureSearch {
 public:
  explicit DepartureSearch(const Day& day) : day_(day), walk_(day), sliding_(day) {}

  /// Tries the few times that are likely to be best. It stops at once if only feasibility matters.
  DayOutcome quickly();
  /// Those, and then every time at which anything changes. Only on long routes are some passed
  /// over.
  DayOutcome thoroughly();

  /// The times of all calls, and the breaks and rests in their order. A late vehicle stays late.
  void spell_out(const DayOutcome& outcome, std::vector<Timetable::Times>& times,
                 std::vector<Timetable::Pause>& pauses);

 private:
  /// Which times a later start must keep.
  enum class Keep { lateness, lateness_and_breaks, deadlines };

  [[nodiscard]] double earliest_start() const;
  [[nodiscard]] bool is_better(const DayOutcome& one, const DayOutcome& other) const;
  [[nodiscard]] bool may_gain() const;
  [[nodiscard]] double next_skip(double start) const;
  [[nodiscard]] double latest_start(double end, Keep keep) const;
  void attempt(double start, int width);
  void consider();
  void try_likely_starts();
  void cut_waiting();
  void shift_start(double start);
  void try_later_hours(double latest);
  void trade_waiting_for_lateness();
  void sweep(double start, double until, int most_walks, int width);

  const Day& day_;
  Walk<PlainArithmetic> walk_;
  Walk<ParametricArithmetic> sliding_;
  DayOutcome last_;  ///< Of `walk_`.
  DayOutcome best_;
  double settled_ = 0;  ///< No sooner start is better than this one.
  bool takes_shortcuts_ = false;
  std::vector<std::pair<double, double>> thresholds_;
};

}  // namespace ruta
