#pragma once

#include <algorithm>
#include <limits>
#include <type_traits>

#include "ruta/evaluation/penalties.hpp"
#include "ruta/problem/instance.hpp"

namespace ruta {

/// The timing of some consecutive calls, each in one window (Vidal, Crainic, Gendreau and Prins
/// 2013). A vehicle that is late goes back in time to the closing, and those steps add up to the
/// time warp. Starting between `earliest` and `latest` gives the least warp and duration; a sooner
/// start waits, and a later one adds warp.
template <class Number>
struct BasicTimeSegment {
  /// A vehicle that has made some calls.
  struct Clock {
    Number leaves = 0;
    Number warp = 0;
  };

  Number duration = 0;
  Number warp = 0;
  Number earliest = 0;
  Number latest = std::is_integral_v<Number> ? no_limit : std::numeric_limits<Number>::infinity();

  /// Something that takes so long and begins within a window, which may close before it opens.
  static constexpr BasicTimeSegment call(Number opens, Number closes, Number duration) {
    return {duration, positive_part(opens - closes), opens, std::max(opens, closes)};
  }

  /// This call, if it may not begin before then.
  [[nodiscard]] constexpr BasicTimeSegment put_off_until(Number time) const {
    return call(std::max(earliest, time), latest - warp, duration);
  }

  [[nodiscard]] constexpr Number earliest_end() const { return earliest + duration - warp; }

  /// These calls, for a vehicle that gets to the first at this time.
  [[nodiscard, gnu::always_inline]] constexpr Clock reached_at(Number arrival) const {
    const Number begins = std::max(arrival, earliest);
    return {std::min(begins, latest) + duration - warp, warp + positive_part(begins - latest)};
  }

  /// These calls, a drive, and the next ones.
  [[nodiscard, gnu::always_inline]] constexpr BasicTimeSegment then(
      Number drive, const BasicTimeSegment& next) const {
    const Number lead = duration - warp + drive;
    const Number wait = positive_part(next.earliest - lead - latest);
    const Number late = positive_part(earliest + lead - next.latest);
    return {duration + drive + wait + next.duration, warp + late + next.warp,
            std::max(next.earliest - lead, earliest) - wait,
            std::min(next.latest - lead, latest) + late};
  }

  /// With time running backwards, so that the end of a route can be built as its beginning is.
  [[nodiscard]] constexpr BasicTimeSegment mirrored() const {
    return {duration, warp, warp - duration - latest, warp - duration - earliest};
  }

  /// As the beginning of a route: whether nothing that follows is later after this than after that.
  [[nodiscard]] constexpr bool is_as_punctual_as(const BasicTimeSegment& other) const {
    return warp + positive_part(earliest_end() - other.earliest_end()) <= other.warp;
  }

  /// Whether it is as good in every place of a route.
  [[nodiscard]] constexpr bool dominates(const BasicTimeSegment& other) const {
    return warp <= other.warp && duration <= other.duration && latest >= other.latest &&
           earliest_end() <= other.earliest_end();
  }

  /// Takes in the other's starts, if the two differ in nothing else and leave no gap.
  constexpr bool absorb(const BasicTimeSegment& other) {
    if (duration != other.duration || warp != other.warp || other.earliest > latest ||
        earliest > other.latest)
      return false;
    earliest = std::min(earliest, other.earliest);
    latest = std::max(latest, other.latest);
    return true;
  }

  constexpr bool operator==(const BasicTimeSegment&) const = default;
};

using TimeSegment = BasicTimeSegment<Time>;
/// In the user's own numbers, for proofs and for work on a problem that is not compiled.
using TrueTimeSegment = BasicTimeSegment<double>;

/// A stop's service in the first of its windows.
inline TrueTimeSegment first_call_at(const Stop& stop) {
  return TrueTimeSegment::call(stop.window.opens, stop.window.closes, stop.service);
}

}  // namespace ruta
