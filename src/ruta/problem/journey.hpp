#pragma once

#include <span>
#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/timetable.hpp"

namespace ruta {

/// One vehicle's route, worked out in the user's own numbers. Its calls are the start, each stop
/// and reload, and the end; an open start or end is a call at `anywhere`.
struct Journey {
  using Clock = Timetable<long double>;

  Journey(const Instance& instance, std::span<const int> route, int kind);

  [[nodiscard]] bool is_late() const { return day.warp > 0; }
  [[nodiscard]] double cost() const;

  const Fleet::Kind& vehicle;
  std::vector<int> calls;
  std::vector<long double> driven;  ///< By call: the distance so far.
  long double driving_time = 0;
  bool has_closed_leg = false;  ///< It then has no times.
  Clock::Outcome day;
  std::vector<Clock::Times> times;  ///< By call.
  std::vector<Clock::Pause> pauses;
};

/// What is on board on leaving each call, by dimension.
std::vector<std::vector<double>> loads_along(const Instance& instance, std::span<const int> calls);

/// Enters a route's calls and its vehicle's breaks. drive(index) is the time to calls[index].
template <class Real, class Drive>
void fill_timetable(Timetable<Real>& timetable, const Problem& problem, const Fleet::Kind& kind,
                    std::span<const int> calls, const Drive& drive) {
  const Window& shift = kind.terms.shift;
  const Stop* start = kind.start == anywhere ? nullptr : &problem.stops[kind.start];
  timetable.add_call(0, start != nullptr ? start->service : 0,
                     {shift.opens, start != nullptr ? start->window.closes : unlimited});
  int loading = 0;  // The call at which the goods for the next stops are loaded.
  for (std::size_t index = 1; index + 1 < calls.size(); ++index) {
    const Stop& stop = problem.stops[calls[index]];
    if (stop.is_depot) loading = timetable.calls();
    timetable.add_call(drive(index), stop.service, stop.window, stop.more_windows);
    if (stop.release > 0) timetable.delay(loading, stop.release);
  }
  timetable.add_call(drive(calls.size() - 1), 0, {0, shift.closes});
  for (const Break& pause : *kind.terms.breaks) timetable.add_break(pause);
}

}  // namespace ruta
