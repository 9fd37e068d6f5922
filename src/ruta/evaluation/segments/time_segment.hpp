#pragma once

#include <algorithm>

#include "ruta/evaluation/penalties.hpp"
#include "ruta/problem/instance.hpp"

namespace ruta {

/// The timing of some consecutive calls, each in one window (Vidal, Crainic, Gendreau and Prins
/// 2013). A vehicle that is late goes back in time to the closing, and those steps add up to the
/// time warp. Starting between `earliest` and `latest` gives the least warp and duration; a sooner
/// start waits, and a later one adds warp.
struct TimeSegment {
  Time duration = 0;
  Time warp = 0;
  Time earliest = 0;
  Time latest = no_limit;

  /// Something that takes so long and begins within a window, which may close before it opens.
  static constexpr TimeSegment call(Time opens, Time closes, Time duration) {
    return {duration, positive_part(opens - closes), opens, std::max(opens, closes)};
  }

  /// This call, if it may not begin before then.
  [[nodiscard]] constexpr TimeSegment put_off_until(Time time) const {
    return call(std::max(earliest, time), latest - warp, duration);
  }

  [[nodiscard]] constexpr Time earliest_end() const { return earliest + duration - warp; }

  /// These calls, a drive, and the next ones.
  [[nodiscard, gnu::always_inline]] constexpr TimeSegment then(Time drive,
                                                               const TimeSegment& next) const {
    const Time lead = duration - warp + drive;
    const Time wait = positive_part(next.earliest - lead - latest);
    const Time late = positive_part(earliest + lead - next.latest);
    return {duration + drive + wait + next.duration, warp + late + next.warp,
            std::max(next.earliest - lead, earliest) - wait,
            std::min(next.latest - lead, latest) + late};
  }

  /// With time running backwards, so that the end of a route can be built as its beginning is.
  [[nodiscard]] constexpr TimeSegment mirrored() const {
    return {duration, warp, warp - duration - latest, warp - duration - earliest};
  }

  /// As the beginning of a route: whether nothing that follows is later after this than after that.
  [[nodiscard]] constexpr bool is_as_punctual_as(const TimeSegment& other) const {
    return warp + positive_part(earliest_end() - other.earliest_end()) <= other.warp;
  }

  /// Whether it is as good in every place of a route.
  [[nodiscard]] constexpr bool dominates(const TimeSegment& other) const {
    return warp <= other.warp && duration <= other.duration && latest >= other.latest &&
           earliest_end() <= other.earliest_end();
  }

  /// Takes in the other's starts, if the two differ in nothing else and leave no gap.
  constexpr bool absorb(const TimeSegment& other) {
    if (duration != other.duration || warp != other.warp || other.earliest > latest ||
        earliest > other.latest)
      return false;
    earliest = std::min(earliest, other.earliest);
    latest = std::max(latest, other.latest);
    return true;
  }

  constexpr bool operator==(const TimeSegment&) const = default;
};

}  // namespace ruta
