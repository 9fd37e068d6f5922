#pragma once

#include <span>
#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/segments/shift.hpp"

namespace ruta {

/// What a route's timing comes to.
struct ShiftFinding {
  Time excess = 0;       ///< Time warp, and the time by which the shift is too long.
  double cost = 0;       ///< Of breaks, waiting, traffic, overtime and lateness.
  double waiting = 0;    ///< The part of that which more work could take the place of.
  double avoidable = 0;  ///< The part which less work could save.
  Time duration = 0;
  bool doubtful = false;
  bool is_too_long = false;
  Time idle = 0;  ///< The waiting, where the day was walked.
};

/// What a kind is paid for a unit of time, in the search's units.
struct Wages {
  Wages(const Network& network, int kind);

  double least = 0;
  // Beyond that.
  double regular = 0;
  double overtime = 0;
  Time overtime_after = no_limit;
};

inline ShiftFinding finding_of(const Shift::Day& day, const Shift::Terms& terms, const Wages& wages,
                               const TimeUnit& unit) {
  const TimeSegment& whole = day.segment;
  const Time idle = whole.duration - day.work;
  const Time overtime = positive_part(whole.duration - wages.overtime_after);
  const double beyond = wages.regular * static_cast<double>(whole.duration - overtime) +
                        wages.overtime * static_cast<double>(overtime);
  return {.excess = day.excess,
          .cost = exactly_summable(wages.least * static_cast<double>(idle) + beyond),
          .waiting = wages.least * static_cast<double>(positive_part(idle - terms.resting)),
          .avoidable = beyond,
          .duration = whole.duration,
          .doubtful = whole.warp > 0 || whole.duration > terms.longest ||
                      whole.earliest_end() >= unit.ceiling(),
          .is_too_long = whole.duration > terms.longest};
}

/// For something that takes `duration` and begins in one of these windows.
std::vector<TimeSegment> segments_of(const TimeUnit& unit, Window first,
                                     std::span<const Window> more, double duration);

/// The first call of a route: its loading, within the shift and the hours of its depot.
TimeSegment start_of(const TimeUnit& unit, const Instance& instance, const Fleet::Kind& kind);

/// The vehicle's shift. Where one break's window lies within another's, a day may begin after the
/// inner one has closed and still owe the outer; a further shift stands for each such day.
std::vector<Shift> shifts_of(const Network& network, int kind, bool heeds_duration);

}  // namespace ruta
