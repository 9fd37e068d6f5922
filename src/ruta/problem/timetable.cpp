#include "ruta/problem/timetable.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

namespace ruta {

void Timetable::add_call(Real drive, Real service, Window window, std::span<const Window> more) {
  forward_.calls.push_back(forward_.hours.add_call(drive, service, window, more));
}

void Timetable::add_break(const Break& pause) {
  forward_.rests.push_back(forward_.hours.add_break(pause));
}

void Timetable::delay(int call, Real until) {
  Real& opens = forward_.hours.windows[forward_.calls[call].first_window].opens;
  opens = std::max(opens, until);
}

auto Timetable::work() const -> Real {
  Real work = 0;
  for (const Call& call : forward_.calls) work += call.drive + call.service;
  return work;
}

/// With one window a call and no breaks, one pass finds both ends of the day.
auto Timetable::solve_plain() -> Outcome {
  Outcome outcome{.end = forward_.hours.windows[0].opens};
  Real latest_start = unlimited;
  Real work = 0;
  for (std::size_t index = 0; index < forward_.calls.size(); ++index) {
    const Call& call = forward_.calls[index];
    const Span& window = forward_.hours.windows[index];
    const Real begins = std::max(outcome.end + call.drive, window.opens);
    outcome.warp += std::max<Real>(0, begins - window.closes);
    outcome.end = std::min(begins, window.closes) + call.service;
    latest_start = std::min(latest_start, window.closes - work - call.drive);
    work += call.drive + call.service;
  }
  outcome.start =
      outcome.warp > 0 ? outcome.end - work : std::min(latest_start, outcome.end - work);
  return outcome;
}

/// Where one break's window lies within another's, a day may begin after the inner one has closed
/// and still owe the outer. Those days are solved apart.
auto Timetable::solve(Real max_duration, bool time_costs) -> Outcome {
  Outcome best = solve_in_order(max_duration, time_costs);
  if (std::ranges::is_sorted(forward_.rests, {}, &Rest::skipped_from)) return best;
  const auto rank = [&](const Outcome& it) {
    const Real duration = time_costs ? it.duration() : std::max(it.duration(), max_duration);
    return std::tuple(it.warp, duration, it.end, -it.start);
  };
  const Day whole = forward_;
  for (const Rest& inner : whole.rests) {
    delay(0, inner.skipped_from);
    drop_breaks_closed_by(inner.skipped_from);
    if (inner.skipped_from != unlimited)
      best = std::ranges::min(best, solve_in_order(max_duration, time_costs), {}, rank);
    forward_ = whole;
  }
  return best;
}

void Timetable::drop_breaks_closed_by(Real start) {
  for (std::size_t rest = forward_.rests.size(); rest-- > 0;) {
    if (forward_.rests[rest].skipped_from > start) continue;
    forward_.rests.erase(forward_.rests.begin() + rest);
    const std::uint64_t earlier = (std::uint64_t{1} << rest) - 1;
    for (Call& call : forward_.calls)
      call.barred = (call.barred & earlier) | (call.barred >> 1 & ~earlier);
  }
}

auto Timetable::solve_in_order(Real max_duration, bool time_costs) -> Outcome {
  if (forward_.rests.empty() && forward_.hours.windows.size() == forward_.calls.size())
    return solve_plain();
  const State first = sweep(forward_, forward_.hours.windows[0].opens, 0);
  if (first.warp > 0) return {first.warp, first.clock - work(), first.clock};

  Outcome best{.start = -unlimited};
  const Real noise = 64 * std::numeric_limits<Real>::epsilon() * (1 + first.clock);
  mirror();
  // A break at a fixed time makes a day for each leg that could hold it.
  const int most_days_tried = 100 + 2 * static_cast<int>(forward_.hours.windows.size());
  State day = first;
  for (int tried = 0; tried < most_days_tried && day.warp == 0; ++tried) {
    const Real start = -sweep(backward_, -day.clock, noise).clock;
    const Real step = 16 * noise + 4 * binary_noise * day.clock;
    if (day.clock - start < best.duration() - step) best = {0, start, day.clock};
    if (best.duration() <= max_duration && !time_costs) break;

    // No day that begins before this can be short enough.
    const Real next = std::max({start + step, day.clock - std::min(max_duration, best.duration()),
                                next_chance(start, day.clock, step)});
    if (next == unlimited) break;
    day = sweep(forward_, next, 0);
  }
  return best;
}

/// A day with no waiting is shortened only by beginning so late that a break is no longer owed.
auto Timetable::next_chance(Real start, Real end, Real noise) const -> Real {
  Real busy = work();
  Real skips = unlimited;
  for (const Rest& rest : forward_.rests) {
    if (start >= rest.skipped_from - noise) continue;
    skips = std::min(skips, rest.skipped_from);
    if (end > rest.skipped_until) busy += rest.duration;
  }
  return end - start > busy + noise ? start : skips;
}

auto Timetable::sweep(const Day& day, Real start, Real slack) -> const State& {
  const Sweep steps(day.hours, day.rests, slack);
  states_.resize(day.calls.size() * steps.width());
  State* row = states_.data();
  steps.begin(day.calls[0], start, row);
  for (std::size_t call = 1; call < day.calls.size(); ++call, row += steps.width()) {
    const bool may_put_off = call + 1 < day.calls.size() && day.calls[call + 1].barred == 0;
    steps.advance(row, day.calls[call], may_put_off, row + steps.width());
  }
  return steps.finish(row);
}

/// With time running backwards, the latest start is an earliest end.
void Timetable::mirror() {
  backward_ = {};
  const auto add_turned = [this](const auto& owner, Real duration) {
    const std::vector<Span>& windows = forward_.hours.windows;
    std::vector<Span>& turned = backward_.hours.windows;
    const auto first = static_cast<int>(turned.size());
    for (int index = owner.end_window; index-- > owner.first_window;)
      turned.push_back({-windows[index].closes - duration, -windows[index].opens - duration});
    return std::pair(first, static_cast<int>(turned.size()));
  };
  Real drive = 0;
  std::uint64_t barred = 0;
  for (auto call = forward_.calls.rbegin(); call != forward_.calls.rend(); ++call) {
    const auto [first, end] = add_turned(*call, call->service);
    backward_.calls.push_back({drive, call->service, first, end, barred});
    drive = call->drive;
    barred = 0;
    for (std::size_t rest = 0; call->barred != 0 && rest < forward_.rests.size(); ++rest)
      barred = barred << 1 | (call->barred >> rest & 1);
  }
  for (auto rest = forward_.rests.rbegin(); rest != forward_.rests.rend(); ++rest) {
    const auto [first, end] = add_turned(*rest, rest->duration);
    backward_.rests.push_back(
        {rest->duration,
         {-rest->begins.closes - rest->duration, -rest->begins.opens - rest->duration},
         first,
         end,
         -rest->skipped_until,
         -rest->skipped_from});
  }
}

void Timetable::spell_out(Real start, std::vector<Times>& times, std::vector<Pause>& pauses) {
  const Real noise = 256 * std::numeric_limits<Real>::epsilon() * (1 + std::abs(start) + work());
  drop_breaks_closed_by(start + noise);
  const Sweep steps(forward_.hours, forward_.rests, noise);
  const std::size_t width = steps.width();
  const State& last = sweep(forward_, start, noise);
  std::vector<std::size_t> rests_by(forward_.calls.size());  // How many are had by each call.
  rests_by.back() = static_cast<std::size_t>(&last - states_.data()) % width;
  for (std::size_t call = rests_by.size() - 1; call > 0; --call) {
    rests_by[call - 1] = states_[call * width + rests_by[call]].rests_before;
  }
  times.clear();
  pauses.clear();
  Real clock = start;
  for (std::size_t rest = 0; rest < rests_by[0]; ++rest)
    clock = std::max(clock, forward_.rests[rest].skipped_from);
  for (std::size_t index = 0; index < rests_by.size(); ++index) {
    const Call& call = forward_.calls[index];
    Real left = call.drive;
    Real arrival = clock + left;
    for (std::size_t had = rests_by[index > 0 ? index - 1 : 0]; had < rests_by[index]; ++had) {
      const Rest& rest = forward_.rests[had];
      const Real begins = std::max(clock, steps.window_of(rest, clock).opens);
      pauses.push_back({static_cast<int>(index), begins, rest.duration});
      left = std::max<Real>(0, left - (begins - clock));
      clock = begins + rest.duration;
      if (left > 0) arrival = clock + left;
    }
    const Real begins = std::max(clock + left, steps.window_of(call, clock + left).opens);
    clock = begins + call.service;
    times.push_back({arrival, begins, clock});
  }
}

}  // namespace ruta
