#include "ruta/problem/walk/departure.hpp"

#include <algorithm>
#include <cmath>

namespace ruta {
namespace {

constexpr int narrow = 3;
constexpr int wide = 24;

/// Below 0 if the first is clearly less, and above 0 if it is clearly more.
int compare(double one, double other, double scale) {
  const double noise = 1e-10 * scale;
  return one < other - noise ? -1 : static_cast<int>(one > other + noise);
}

/// The latest time up to `bound` at which the call's service may begin.
double latest_in_windows(const Day::Call& call, double bound) {
  if (call.with_windows == nullptr) return bound;
  const Window* window = &call.with_windows->window;
  for (const Window& next : call.with_windows->more_windows) {
    if (next.opens > bound) return std::min(bound, window->closes);
    window = &next;
  }
  return bound;
}

}  // namespace

double DepartureSearch::earliest_start() const {
  return day_.history != nullptr ? static_cast<double>(day_.history->times.front().begins)
                                 : day_.calls.front().opens;
}

bool DepartureSearch::is_better(const DayOutcome& one, const DayOutcome& other) const {
  if ((one.fault() > 0) != (other.fault() > 0)) return one.fault() == 0;
  const double clock = std::max(one.end, other.end);
  for (const int order :
       {compare(one.fault(), other.fault(), clock),
        compare(one.cost(), other.cost(), other.cost() + day_.terms->cost_per_time * clock),
        day_.is_balanced ? compare(one.duration(), other.duration(), clock) : 0,
        compare(one.end, other.end, clock), compare(other.start, one.start, 100 * clock)}) {
    if (order != 0) return order < 0;
  }
  return false;
}

/// Whether a later start could be better in more than its waiting.
bool DepartureSearch::may_gain() const {
  return day_.prices_duration() || best_.fault() > best_.warp ||
         ((best_.warp > 0 || best_.late_cost > 0) && next_skip(best_.start) != unlimited);
}

/// The next start that owes one break fewer.
double DepartureSearch::next_skip(double start) const {
  double next = unlimited;
  for (const Break& pause : *day_.terms->breaks) {
    if (!pause.is_always_owed && pause.last_closing() > start)
      next = std::min(next, pause.last_closing());
  }
  return std::min(next, day_.calls.front().deadline) == next ? next : unlimited;
}

void DepartureSearch::consider() {
  if (is_better(last_, best_)) best_ = last_;
}

void DepartureSearch::attempt(double start, int width) {
  last_ = walk_.from(start, width);
  consider();
}

/// Goes back through the last walk from this end, with each break and rest on the leg where it was.
double DepartureSearch::latest_start(double end, Keep keep) const {
  const auto& times = walk_.times();
  auto pause = walk_.pauses().begin();
  double latest = std::max(end, times.back().begins);
  for (auto index = static_cast<int>(day_.calls.size()) - 1; index > 0; --index) {
    double leaves = day_.traffic.departure(day_.calls[index].drive, latest);
    for (double counted_from = unlimited;
         pause != walk_.pauses().end() && pause->before_call == index; ++pause) {
      // A rest may hold a break.
      if (pause->begins < counted_from)
        leaves -= std::min(pause->duration, counted_from - pause->begins);
      counted_from = std::min(counted_from, pause->begins);
      if (keep == Keep::lateness_and_breaks) leaves = std::min(leaves, pause->closes);
    }
    const Day::Call& call = day_.calls[index - 1];
    const double limit = keep == Keep::deadlines || call.late_cost == 0 ? call.deadline : call.due;
    latest = std::max(times[index - 1].begins,
                      latest_in_windows(call, std::min(limit, leaves - call.service)));
  }
  return latest;
}

/// Changes the last outcome to that of a later start with the same end and the same lateness.
void DepartureSearch::shift_start(double start) {
  const Vehicle& terms = *day_.terms;
  last_.waiting = std::max(0.0, last_.waiting - (start - last_.start));
  last_.start = start;
  last_.pay = pay_for(terms, last_.duration());
  const double ends_by = start + terms.max_duration.value_or(unlimited);
  last_.overlength = PlainArithmetic::is_over(last_.end + last_.warp, ends_by)
                         ? last_.end + last_.warp - ends_by
                         : 0;
  consider();
}

/// Leaves later, for as long as that only shortens the last walk's waits.
void DepartureSearch::cut_waiting() {
  constexpr int most_rounds = 3;
  for (int round = 0; round < most_rounds && last_.waiting > 0; ++round) {
    const DayOutcome before = last_;
    const double start = latest_start(before.end, Keep::lateness);
    if (compare(start, before.start, before.end) <= 0) return;
    if (takes_shortcuts_) return shift_start(start);
    const double careful =
        walk_.pauses().empty() ? start : latest_start(before.end, Keep::lateness_and_breaks);
    attempt(start, narrow);
    if (day_.is_plain()) return;
    const bool has_held = last_.fault() <= before.fault() &&
                          compare(last_.end, before.end, before.end) <= 0 &&
                          compare(last_.late_cost, before.late_cost, before.late_cost) <= 0;
    if (has_held) continue;
    if (careful > before.start && careful < start) attempt(careful, narrow);
    return;
  }
}

/// Those at which the traffic eases or a break is no longer owed, and the latest.
void DepartureSearch::try_later_hours(double latest) {
  constexpr int most_tried = 3;
  const double from = best_.start;
  if (latest <= from) return;
  const std::span<const Traffic::Period> periods = day_.traffic.periods();
  const Drive& first = day_.calls[1].drive;
  const Drive probe = first.time > 0 ? first : Drive{1};
  const auto try_hour = [&](double start) {
    attempt(start, narrow);
    if (!day_.prices_duration() || last_.waiting > 0) cut_waiting();
  };
  int tried = 0;
  for (std::size_t period = 0; period + 1 < periods.size() && tried < most_tried; ++period) {
    const double start = periods[period].ends - day_.calls.front().service;
    if (start <= from || start >= latest ||
        periods[period + 1].time_of(probe) >= periods[period].time_of(probe))
      continue;
    try_hour(start);
    ++tried;
  }
  if (const double skip = next_skip(from); skip <= latest && skip != unlimited) try_hour(skip);
  if (day_.traffic.any() && latest != unlimited) attempt(latest, narrow);
}

/// Where waiting costs more than lateness, or makes the day too long. Each stop turns late once the
/// start has moved by the waiting before it and the time that it has to spare.
void DepartureSearch::trade_waiting_for_lateness() {
  const Vehicle& terms = *day_.terms;
  const double dearest = std::max(terms.cost_per_time, terms.overtime_cost.value_or(0));
  const auto is_worth_it = [&](const Day::Call& call) {
    return call.deadline > call.due && call.late_cost > 0 &&
           (call.late_cost < dearest || best_.overlength > 0);
  };
  if (best_.waiting <= 1e-9 * best_.end || std::ranges::none_of(day_.calls, is_worth_it)) return;
  if (takes_shortcuts_ || last_.start != best_.start) last_ = walk_.from(best_.start, narrow);
  const double most = latest_start(last_.end, Keep::deadlines) - last_.start;
  const double overtime = overtime_in(terms, last_.duration());
  thresholds_.assign(
      {{most, unlimited},
       {overtime, terms.overtime_cost.value_or(terms.cost_per_time) - terms.cost_per_time}});
  for (std::size_t index = 1; index < day_.calls.size(); ++index) {
    const auto& [arrival, begins, waited] = walk_.times()[index];
    const double delay = waited + std::max(0.0, day_.calls[index].due - begins);
    if (delay < most) thresholds_.emplace_back(delay, day_.calls[index].late_cost);
  }
  std::ranges::sort(thresholds_);
  double gain = terms.overtime_cost.value_or(terms.cost_per_time);  // For each unit of delay.
  auto last = thresholds_.begin();
  while ((gain -= last->second) > 0) ++last;
  const double delay = std::min(most, std::max(last->first, last_.overlength));
  if (delay > 0) attempt(last_.start + delay, narrow);
}

void DepartureSearch::try_likely_starts() {
  const bool varies = day_.traffic.any() || next_skip(best_.start) != unlimited;
  const double latest = varies ? latest_start(day_.calls.back().deadline, Keep::lateness) : 0;
  cut_waiting();
  settled_ = best_.start;
  if (!may_gain()) return;
  try_later_hours(latest);
  trade_waiting_for_lateness();
}

DayOutcome DepartureSearch::quickly() {
  best_ = last_ = walk_.from(earliest_start(), narrow);
  if (day_.history != nullptr || !may_gain()) return best_;
  takes_shortcuts_ =
      day_.is_plain() &&
      (!day_.traffic.any() || (day_.rides.empty() && day_.terms->max_driving_time == unlimited));
  try_likely_starts();
  return best_;
}

/// Goes from each start at which a choice changes to the next. The second half of the walks is
/// spread over all the time that is left.
void DepartureSearch::sweep(double start, double until, int most_walks, int width) {
  const double least_pay = pay_for(*day_.terms, day_.least_work);
  for (int left = most_walks; left > 0 && start <= until && start != unlimited; --left) {
    sliding_.arithmetic.reach = unlimited;
    const DayOutcome found = sliding_.from({start, 1}, width);
    if (is_better(found, best_)) attempt(start, width);
    const int promise = compare(found.late_cost + least_pay, best_.cost(), best_.cost());
    if (found.warp > 0 || (best_.fault() == 0 && promise >= (day_.is_balanced ? 1 : 0))) {
      start = next_skip(start);
      continue;
    }
    const double range = until != unlimited ? until - start : found.end - start;
    const double least_step =
        2 * left < most_walks ? range / left : 16 * walking_noise * (found.end + 1e-3);
    start += std::max(sliding_.arithmetic.reach, least_step);
  }
}

DayOutcome DepartureSearch::thoroughly() {
  constexpr std::size_t most_calls_in_full = 18;
  constexpr int most_steps = 30'000;
  best_ = last_ = walk_.from(earliest_start(), narrow);
  const bool is_short = day_.calls.size() <= most_calls_in_full;
  const int width = is_short ? wide : narrow;
  if (day_.history != nullptr) {
    if (!day_.is_plain()) attempt(earliest_start(), wide);
    return best_;
  }
  const double latest = std::min(day_.calls.front().deadline, day_.calls.back().deadline);
  const double until =
      is_short ? latest : latest_start(day_.calls.back().deadline, Keep::deadlines);
  takes_shortcuts_ = false;
  try_likely_starts();
  if (!may_gain() && (day_.is_plain() || best_.fault() + best_.late_cost == 0)) return best_;
  const int walks = most_steps / static_cast<int>(day_.calls.size()) / (day_.is_plain() ? 1 : 8);
  sweep(is_short ? earliest_start() : settled_, until, is_short ? most_steps : walks, width);
  last_ = walk_.from(best_.start, best_.width);
  cut_waiting();
  return best_;
}

void DepartureSearch::spell_out(const DayOutcome& outcome, std::vector<Timetable::Times>& times,
                                std::vector<Timetable::Pause>& pauses) {
  walk_.from(outcome.warp > 0 ? earliest_start() : outcome.start, outcome.width, outcome.warp > 0);
  times.clear();
  pauses.clear();
  if (day_.history != nullptr) {
    times = day_.history->times;
    pauses = day_.history->pauses;
    times.back().departure = std::max<long double>(times.back().departure, day_.sets_off);
  }
  for (std::size_t call = times.size(); call < day_.calls.size(); ++call) {
    const auto& [arrival, begins, waited] = walk_.times()[call];
    times.push_back({std::min(arrival, begins), begins, begins + day_.calls[call].service});
  }
  std::vector<Walk<PlainArithmetic>::Pause> taken = walk_.pauses();
  std::ranges::stable_sort(taken, {}, &Walk<PlainArithmetic>::Pause::begins);
  for (const auto& [call, begins, duration, closes, previous] : taken) {
    Timetable::Pause* const last = pauses.empty() ? nullptr : &pauses.back();
    if (last != nullptr && last->before_call == call && begins < last->begins + last->duration) {
      last->duration = std::max(last->duration, begins + duration - last->begins);
    } else {
      pauses.push_back({call, begins, duration});
    }
  }
}

}  // namespace ruta
