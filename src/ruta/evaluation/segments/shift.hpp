#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ruta/evaluation/segments/time_segment.hpp"

namespace ruta {

/// One way to time the beginning of a route: a choice of windows, and of legs for its first breaks.
struct Timeline {
  TimeSegment segment;
  int breaks = 0;  ///< How many are behind it, taken or not owed.
};

/// The ways to time the beginning of a route, none of which another dominates.
struct Timelines {
  std::vector<Timeline> room;  ///< It only grows, so that working them out anew allocates nothing.
  std::size_t count = 0;
  Time work = 0;  ///< Driving and service, which they have in common.

  [[nodiscard]] std::span<const Timeline> all() const { return {room.data(), count}; }
};

/// A call's windows, each as a segment.
using Call = std::span<const TimeSegment>;

/// A vehicle's hours and breaks, and the arithmetic of timelines under them. A break may interrupt
/// a drive or a wait, so a leg that holds one is itself a segment. The end of a route is the
/// beginning of one in the mirrored shift.
///
/// The results are exact for a route that is in time. Timelines that are much later than others are
/// dropped, so the lateness of a late route may be overstated, and by how much depends on where the
/// route was cut.
class Shift {
 public:
  struct Rest {
    std::vector<TimeSegment> windows;
    Time skipped_from = no_limit;    ///< It is not owed by a day that begins no earlier,
    Time skipped_until = -no_limit;  ///< or by one that ends no later.
    int number = 0;                  ///< Its bit in Drive::barred.
  };

  struct Terms {
    std::vector<Rest> rests;  ///< In the order in which they are taken.
    Time resting = 0;         ///< Their sum.
    Time opens = 0;
    Time closes = no_limit;
    Time longest = no_limit;
    Time slack = 0;                 ///< So much lateness may be due to rounding alone.
    bool duration_matters = false;  ///< Otherwise the earliest end is all that counts.

    /// Of a whole route: its warp, and the time by which it is too long, beyond the slack.
    [[nodiscard]] Time excess_of(const TimeSegment& whole) const {
      return positive_part(whole.warp - slack) + positive_part(whole.duration - longest - slack);
    }
  };

  struct Drive {
    Time time = 0;
    std::uint64_t barred = 0;  ///< The breaks that may not be taken on it.
    bool may_put_off = true;   ///< Whether the next drive allows every break.
  };

  /// A whole route, timed as well as it can be.
  struct Day {
    Time excess = no_limit;
    TimeSegment segment;
    Time work = 0;
  };

  explicit Shift(Terms terms);
  [[nodiscard]] Shift mirrored() const;
  [[nodiscard]] const Terms& terms() const { return terms_; }

  /// Those of a route that has made its first call.
  [[nodiscard]] Timelines begin(const TimeSegment& start) const;
  void extend(const Timelines& head, const Drive& drive, Call call, Timelines& longer) const;
  /// `tail` is of the mirrored shift.
  [[nodiscard]] Day join(const Timelines& head, const Drive& drive, const Timelines& tail) const;

 private:
  /// Some breaks in a row, on one leg.
  struct Run {
    TimeSegment segment;  ///< Of the breaks alone.
    Time resting = 0;
    std::uint64_t numbers = 0;
    int end = 0;  ///< How many breaks are behind a vehicle that has taken them.
  };

  /// What decides whether the next break can wait.
  struct Due {
    Time opens = no_limit;
    Time last_chance = no_limit;  ///< To begin it, or to end the day without it.
  };

  void list_runs(int first);
  [[nodiscard]] TimeSegment leg_with(const Run& run, const Drive& drive) const;
  Timeline* go_on(const Timeline& from, const Drive& drive, const TimeSegment& window,
                  Timeline* out) const;
  [[nodiscard]] std::size_t drop_late(std::span<Timeline> all) const;
  [[nodiscard]] std::size_t drop_dominated(std::span<Timeline> all) const;
  [[nodiscard]] bool makes_needless(Timeline& one, const Timeline& other) const;
  void judge(const TimeSegment& whole, Day& best) const;

  Terms terms_;
  int rest_count_;
  std::size_t most_runs_ = 0;
  Time tolerance_ = 0;                  ///< How much later than the best a timeline may be kept.
  std::vector<std::vector<Run>> runs_;  ///< By their first break; the shorter first.
  std::vector<Due> due_;                ///< By the number of breaks behind.
};

}  // namespace ruta
