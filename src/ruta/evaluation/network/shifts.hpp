#pragma once

#include <span>
#include <vector>

#include "ruta/evaluation/network/time_unit.hpp"
#include "ruta/evaluation/segments/shift.hpp"

namespace ruta {

/// What a route's timing comes to.
struct ShiftFinding {
  Time excess = 0;     ///< Time warp, and the time by which the shift is too long.
  double cost = 0;     ///< The wages for breaks and waiting.
  double waiting = 0;  ///< The part of those that more work could take the place of.
  bool doubtful = false;
  bool is_too_long = false;
};

inline ShiftFinding finding_of(const Shift::Day& day, const Shift::Terms& terms, double wage,
                               const TimeUnit& unit) {
  const TimeSegment& whole = day.segment;
  const Time idle = whole.duration - day.work;
  return {.excess = day.excess,
          .cost = exactly_summable(wage * static_cast<double>(idle)),
          .waiting = wage * static_cast<double>(positive_part(idle - terms.resting)),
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
std::vector<Shift> shifts_of(const TimeUnit& unit, const Vehicle& vehicle, bool heeds_duration);

}  // namespace ruta
