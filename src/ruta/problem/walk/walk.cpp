#include "ruta/problem/walk/walk.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ruta {

/// Goes on with a leg, of which `left` remains. Returns whether it arrives before `until`.
template <class Arithmetic>
[[gnu::always_inline]] inline bool Walk<Arithmetic>::drive(Progress& it, const Drive& leg,
                                                           Number& left, Number until) {
  const Number from = it.clock;
  while (true) {
    while (!arithmetic.is_before(it.clock, it.period->ends)) ++it.period;
    const double whole = it.period->time_of(leg);
    const Number arrival = it.clock + left * whole;
    const bool changes_pace = arithmetic.is_before(it.period->ends, arrival) &&
                              arithmetic.is_before(it.period->ends, until);
    const bool arrives = !changes_pace && !arithmetic.is_over(arrival, until);
    const Number stops = arrives ? arrival : (changes_pace ? Number(it.period->ends) : until);
    if (!arrives && whole > 0) left = left - (stops - it.clock) / whole;
    it.clock = stops;
    if (changes_pace) continue;
    it.driving += stops - from;
    return arrives;
  }
}

template <class Arithmetic>
[[gnu::always_inline]] inline void Walk<Arithmetic>::wait_for(Progress& it, int index) {
  const Day::Call& call = day_.calls[index];
  Number begins = later(it.clock, not_before_.empty() ? call.opens : not_before_[index]);
  if (call.with_windows != nullptr) {
    const Window* window = &call.with_windows->window;
    for (const Window& next : call.with_windows->more_windows) {
      if (!arithmetic.is_over(begins, window->closes)) break;
      window = &next;
    }
    begins = later(begins, window->opens);
  }
  it.waited += begins - it.clock;
  it.clock = begins;
}

template <class Arithmetic>
void Walk<Arithmetic>::wait_until(Progress& it, Number time) {
  const Number ends = later(it.clock, time);
  it.waited += ends - it.clock;
  it.clock = ends;
}

/// Returns when the service begins.
template <class Arithmetic>
[[gnu::always_inline]] inline auto Walk<Arithmetic>::serve(Progress& it, const Day::Call& call)
    -> Number {
  if (arithmetic.is_over(it.clock, call.due)) {
    if (arithmetic.is_over(it.clock, call.deadline) && !day_.is_excused) {
      it.warp += it.clock - call.deadline;
      if (!stays_late_) it.clock = call.deadline;
      it.period = day_.traffic.periods().data();
    }
    it.late_cost += (it.clock - call.due) * call.late_cost;
  }
  const Number begins = it.clock;
  it.clock += call.service;
  return begins;
}

template <class Arithmetic>
auto Walk<Arithmetic>::first_label() -> Label {
  Label it;
  it.period = day_.traffic.periods().data();
  if (const History* past = day_.history) {
    it.begins = static_cast<double>(past->times.back().begins);
    it.clock = static_cast<double>(past->times.back().departure);
    it.late_cost = past->late_cost;
    it.driving = past->driving;
    it.rested_at = past->driving - past->unrested;
    it.has_first_part = past->has_first_part;
  } else {
    it.clock = start_;
    it.begins = serve(it, day_.calls.front());
  }
  it.arrival = it.begins;
  times_[day_.done] = {it.begins, it.begins, 0};
  return it;
}

template <class Arithmetic>
auto Walk<Arithmetic>::pass_plainly() -> Progress {
  Progress it = first_label();
  wait_until(it, day_.sets_off);
  const auto count = static_cast<int>(day_.calls.size());
  for (int index = day_.done + 1; index < count; ++index) {
    const Day::Call& call = day_.calls[index];
    Number left = 1;
    drive(it, call.drive, left, unlimited);
    const Number arrival = it.clock;
    wait_for(it, index);
    const Number begins = serve(it, call);
    times_[index] = {arrival, begins, it.waited};
  }
  return it;
}

template <class Arithmetic>
auto Walk<Arithmetic>::boarding_ends(const Day::Ride& ride) const -> Number {
  if (day_.history != nullptr && ride.boarding <= day_.done)
    return static_cast<double>(day_.history->times[ride.boarding].departure);
  return times_[ride.boarding].begins + day_.calls[ride.boarding].service;
}

/// Returns whether any is put off. At steady speeds only a wait can be moved before the boarding.
/// In traffic a later ride may be quicker too, and ever larger steps look for one.
template <class Arithmetic>
bool Walk<Arithmetic>::put_off_pickups(int round) {
  bool any = false;
  for (const Day::Ride& ride : day_.rides) {
    const Times& boarding = times_[ride.boarding];
    const Times& alighting = times_[ride.alighting];
    Number delay = excess(alighting.begins, boarding_ends(ride) + ride.most);
    if (ride.boarding <= day_.done || Arithmetic::value(delay) == 0) continue;
    const Number waits = alighting.waited - boarding.waited;
    double least = 0;
    for (int call = ride.boarding + 1; day_.traffic.any() && call <= ride.alighting; ++call)
      least += day_.calls[call].drive.time * day_.instance.least_congestion() +
               (call < ride.alighting ? day_.calls[call].service : 0);
    const bool may_quicken =
        day_.traffic.any() && least <= ride.most && arithmetic.is_before(waits, delay);
    delay = may_quicken ? delay * std::ldexp(1, round) : sooner(delay, waits);
    const Number wanted = sooner(boarding.begins + delay, day_.calls[ride.boarding].deadline);
    if (!arithmetic.is_over(wanted, boarding.begins)) continue;
    not_before_[ride.boarding] = wanted;
    any = true;
  }
  return any;
}

template <class Arithmetic>
auto Walk<Arithmetic>::overlength_of(const Progress& it) -> Number {
  const double most = day_.is_excused ? unlimited : day_.terms->max_duration.value_or(unlimited);
  return excess(it.clock + (stays_late_ ? 0 : it.warp), start_ + most);
}

template <class Arithmetic>
auto Walk<Arithmetic>::pay_of(const Progress& it) -> Number {
  const Vehicle& terms = *day_.terms;
  const Number duration = it.clock + it.warp - start_;
  const Number regular = sooner(duration, terms.overtime_after.value_or(unlimited));
  return regular * terms.cost_per_time + (duration - regular) * terms.overtime_cost.value_or(0);
}

template <class Arithmetic>
DayOutcome Walk<Arithmetic>::outcome_of(const Progress& it) {
  Number riding = day_.is_excused ? 0 : excess(it.driving, day_.terms->max_driving_time);
  for (const Day::Ride& ride : day_.rides)
    riding += excess(times_[ride.alighting].begins, boarding_ends(ride) + ride.most);
  const auto value = Arithmetic::value;
  return {value(start_),
          value(it.clock),
          value(it.warp),
          value(riding),
          value(overlength_of(it)),
          value(it.late_cost),
          value(pay_of(it)),
          value(it.waited),
          value(it.driving),
          width_};
}

template <class Arithmetic>
DayOutcome Walk<Arithmetic>::from(Number start, int width, bool stays_late) {
  start_ = start;
  width_ = width;
  stays_late_ = stays_late;
  times_.resize(day_.calls.size());
  taken_.clear();
  not_before_.resize(day_.rides.empty() ? 0 : day_.calls.size());
  for (std::size_t call = 0; call < not_before_.size(); ++call)
    not_before_[call] = day_.calls[call].opens;
  list_owed_breaks();
  const auto pass = [this] {
    return owed_.empty() && day_.rest == nullptr ? pass_plainly() : pass_with_labels();
  };
  Progress it = pass();
  // Each round settles at least one more ride, or one more window of a stop.
  const int most_rounds = static_cast<int>(day_.calls.size()) + 8;
  for (int round = 0; round < most_rounds && put_off_pickups(round); ++round) it = pass();
  return outcome_of(it);
}

template <class Arithmetic>
void Walk<Arithmetic>::list_owed_breaks() {
  owed_.clear();
  const History* past = day_.history;
  for (int number = 0; const Break& pause : *day_.terms->breaks) {
    const bool is_behind =
        past != nullptr &&
        ((past->breaks_had >> number & 1) != 0 ||
         pause.last_closing() < past->times.back().departure || !day_.terms->is_available);
    if (!is_behind && (pause.is_always_owed || arithmetic.is_over(pause.last_closing(), start_)))
      owed_.push_back(&pause);
    ++number;
  }
}

template <class Arithmetic>
auto Walk<Arithmetic>::pass_with_labels() -> Progress {
  labels_.assign(1, first_label());
  pauses_.clear();
  row_ = 0;
  for (call_ = day_.done + 1; call_ < std::ssize(day_.calls); ++call_) {
    const std::size_t first = std::exchange(row_, labels_.size());
    for (std::size_t parent = first; parent < row_; ++parent) {
      Label it = labels_[parent];
      it.parent = static_cast<int>(parent);
      it.left = 1;
      it.has_arrived = false;
      it.still_since = it.clock;
      if (!day_.calls[call_].has_riders) it.riders_held = 0;
      if (row_ - first > 1 || !go_on_plainly(it)) go_on(it);
    }
  }
  const Label& best = labels_[best_of(row_)];
  for (const Label* it = &best; it->parent >= 0; it = &labels_[it->parent])
    times_[--call_] = {it->arrival, it->begins, it->waited};
  taken_.clear();
  for (int pause = best.last_pause; pause >= 0; pause = pauses_[pause].previous)
    taken_.push_back(pauses_[pause]);
  return best;
}

/// The short way to the call in hand for a lone label, if no break or rest can be due on that leg.
template <class Arithmetic>
[[gnu::always_inline]] inline bool Walk<Arithmetic>::go_on_plainly(const Label& it) {
  if (day_.rest != nullptr || !day_.rides.empty() || day_.history != nullptr) return false;
  const Day::Call& call = day_.calls[call_];
  const bool owes = it.breaks < std::ssize(owed_);
  if (owes && call.is_last_chance) return false;
  Label& next = labels_.emplace_back(it);
  drive(next, call.drive, next.left, unlimited);
  next.arrival = next.clock;
  wait_for(next, call_);
  next.begins = serve(next, call);
  if (!owes || !arithmetic.is_over(next.clock, owed_[it.breaks]->begins.opens)) return true;
  labels_.pop_back();
  return false;
}

/// To the call in hand, with none, one or more of the breaks that are still owed.
template <class Arithmetic>
void Walk<Arithmetic>::go_on(const Label& it) {  // NOLINT(misc-no-recursion)
  soonest_ = unlimited;
  go_until(it, unlimited, [this](const Label& there) { arrive(there); });
  if (it.breaks == std::ssize(owed_)) return;
  const Break& pause = *owed_[it.breaks];
  // A break that opens only after this call is no worse on the next leg.
  if (!day_.calls[call_].is_last_chance && !arithmetic.is_over(soonest_, pause.begins.opens))
    return;
  Window window = pause.begins;
  for (const Window& next : pause.more_windows) {
    if (arithmetic.is_over(it.clock, window.closes)) window = next;
  }
  go_until(it, window.opens, [&](const Label& ready) { take_break(ready, window); });
}

template <class Arithmetic>
void Walk<Arithmetic>::take_break(Label it, Window window) {  // NOLINT(misc-no-recursion)
  const Break& pause = *owed_[it.breaks++];
  wait_until(it, window.opens);
  serve(it, {.service = pause.duration, .due = window.closes, .deadline = window.closes});
  note_pause(it, it.clock - pause.duration, pause.duration, window.closes);
  it.riders_held += pause.duration;
  if ((day_.calls[call_].barred >> (&pause - day_.terms->breaks->data()) & 1) != 0)
    it.warp += 1 + pause.duration;
  go_on(it);
}

/// Calls then(label) for each way to drive on until it arrives, or until that time.
template <class Arithmetic>
template <class Then>
[[gnu::always_inline]] inline void Walk<Arithmetic>::go_until(Label it, Number until,
                                                              const Then& then) {
  const Number sets_off = day_.history == nullptr ? it.clock : later(it.clock, day_.sets_off);
  if (it.has_arrived || !arithmetic.is_before(sets_off, until)) return then(it);
  it.clock = sets_off;
  end_standstill(it, [&](Label& moving) {
    drive_with_rests(moving, until);
    then(moving);
  });
}

template <class Arithmetic>
[[gnu::always_inline]] inline void Walk<Arithmetic>::drive_with_rests(Label& it, Number until) {
  constexpr int most_rests = 100;
  const RestRule* rule = day_.rest;
  for (int rests = 0;; ++rests) {
    if (rests == most_rests) return drive_out(it);
    const Number from = it.clock;
    const Number stops =
        rule == nullptr ? until
                        : sooner(until, it.clock + it.rested_at + rule->after_driving - it.driving);
    it.has_arrived = drive(it, day_.calls[call_].drive, it.left, stops);
    if (Arithmetic::value(it.clock) > Arithmetic::value(from)) it.still_since = it.clock;
    it.arrival = it.clock;
    if (it.has_arrived || rule == nullptr) return;
    const double needed = rule->duration - (it.has_first_part ? rule->first_part : 0);
    // A break that opens so soon will count toward the rest.
    if (!arithmetic.is_over(until, it.clock + needed)) return;
    it.still_since = it.clock;
    rest(it, needed, true);
  }
}

/// For a leg so long that it stands for a closed one. The rests that are left count as one.
template <class Arithmetic>
void Walk<Arithmetic>::drive_out(Label& it) {
  it.has_arrived = drive(it, day_.calls[call_].drive, it.left, unlimited);
  const double rests =
      std::ceil(Arithmetic::value(it.driving - it.rested_at) / day_.rest->after_driving);
  it.still_since = it.clock;
  rest(it, rests * day_.rest->duration, true);
  it.arrival = it.still_since = it.clock;
}

/// Calls then(label) for each way to end it: at once, or when it has become a rest or part of one.
template <class Arithmetic>
template <class Then>
[[gnu::always_inline]] inline void Walk<Arithmetic>::end_standstill(Label it, const Then& then) {
  const RestRule* rule = day_.rest;
  if (rule == nullptr || !arithmetic.is_over(it.clock, it.still_since) ||
      Arithmetic::value(it.driving) <= Arithmetic::value(it.rested_at))
    return then(it);
  const double needed = rule->duration - (it.has_first_part ? rule->first_part : 0);
  const auto is_short_of = [&](double length) {
    return arithmetic.is_over(it.still_since + length, it.clock);
  };
  const bool may_part = rule->first_part > 0 && !it.has_first_part;
  const bool is_short = is_short_of(needed);
  for (const double length : {0.0, rule->first_part, needed}) {
    const bool is_of_use =
        length == needed ||
        (is_short && (length == 0 ? !may_part || is_short_of(rule->first_part) : may_part));
    if (!is_of_use) continue;
    Label next = it;
    if (length > 0 || length == needed) rest(next, length, length == needed);
    then(next);
  }
}

/// Prolongs the standstill to this duration, if it is shorter.
template <class Arithmetic>
void Walk<Arithmetic>::rest(Label& it, double duration, bool is_whole) {
  const Number ends = later(it.clock, it.still_since + duration);
  note_pause(it, it.still_since, duration, unlimited);
  it.riders_held += ends - it.clock;
  it.clock = ends;
  it.has_first_part = !is_whole;
  if (is_whole) it.rested_at = it.driving;
}

template <class Arithmetic>
void Walk<Arithmetic>::note_pause(Label& it, Number begins, double duration, double closes) {
  pauses_.push_back({call_, begins, duration, closes, it.last_pause});
  it.last_pause = static_cast<int>(pauses_.size()) - 1;
}

template <class Arithmetic>
[[gnu::always_inline]] inline void Walk<Arithmetic>::arrive(Label it) {
  const Day::Call& call = day_.calls[call_];
  wait_for(it, call_);
  end_standstill(it, [&](Label& ready) {
    if (day_.rest != nullptr) wait_for(ready, call_);
    ready.begins = serve(ready, call);
    if (call.ride >= 0 && day_.rides[call.ride].boarding > day_.done) {
      const Label* boarded = &labels_[ready.parent];
      for (int index = call_ - 1; index > day_.rides[call.ride].boarding; --index)
        boarded = &labels_[boarded->parent];
      ready.overriding +=
          excess(ready.begins - (ready.waited - boarded->waited), boarded->clock + call.max_ride);
    } else if (call.ride >= 0) {
      ready.overriding +=
          excess(ready.begins, boarding_ends(day_.rides[call.ride]) + call.max_ride);
    }
    soonest_ = sooner(soonest_, ready.clock);
    const bool has_missed_break =
        ready.breaks < std::ssize(owed_) &&
        arithmetic.is_over(ready.clock, owed_[ready.breaks]->last_closing());
    if (call_ + 1 == std::ssize(day_.calls) ? may_end(ready) : !has_missed_break) keep(ready);
  });
}

template <class Arithmetic>
bool Walk<Arithmetic>::may_end(const Label& it) {
  return std::none_of(owed_.begin() + it.breaks, owed_.end(), [&](const Break* pause) {
    return pause->is_always_owed || arithmetic.is_over(it.clock, pause->begins.opens);
  });
}

template <class Arithmetic>
[[gnu::always_inline]] inline bool Walk<Arithmetic>::dominates(const Label& one,
                                                               const Label& other) {
  if (one.breaks != other.breaks) return false;
  const auto is_over = [this](Number first, Number second) {
    return arithmetic.is_over(first, second);
  };
  if (is_over(other.warp + other.overriding, one.warp + one.overriding)) return true;
  if (is_over(one.warp + one.overriding, other.warp + other.overriding)) return false;
  if (is_over(one.clock, other.clock) || is_over(one.late_cost, other.late_cost)) return false;
  if (day_.rest != nullptr &&
      (is_over(one.driving + other.rested_at, other.driving + one.rested_at) ||
       (other.has_first_part && !one.has_first_part)))
    return false;
  return day_.rides.empty() || !is_over(one.riders_held, other.riders_held);
}

/// Of too many that are alike in their breaks, the latest goes.
template <class Arithmetic>
void Walk<Arithmetic>::keep(const Label& it) {
  for (std::size_t other = row_; other < labels_.size(); ++other) {
    if (dominates(labels_[other], it)) return;
  }
  Label* latest = nullptr;
  int alike = 0;
  for (std::size_t other = row_; other < labels_.size();) {
    if (dominates(it, labels_[other])) {
      labels_[other] = labels_.back();
      labels_.pop_back();
      continue;
    }
    Label& rival = labels_[other++];
    if (rival.breaks != it.breaks) continue;
    ++alike;
    if (latest == nullptr || Arithmetic::value(rival.clock) > Arithmetic::value(latest->clock))
      latest = &rival;
  }
  if (alike < width_) {
    labels_.push_back(it);
  } else if (Arithmetic::value(it.clock) < Arithmetic::value(latest->clock)) {
    *latest = it;
  }
}

/// Of the labels at the end: by their faults, then their costs, then their clocks.
template <class Arithmetic>
int Walk<Arithmetic>::best_of(std::size_t first) {
  const auto rank = [this](const Label& it) {
    return std::array<Number, 3>{it.warp + it.overriding + overlength_of(it),
                                 it.late_cost + pay_of(it), it.clock};
  };
  std::size_t best = first;
  for (std::size_t other = first + 1; other < labels_.size(); ++other) {
    const auto [known, rival] = std::pair(rank(labels_[best]), rank(labels_[other]));
    for (std::size_t key = 0; key < known.size() && !arithmetic.is_over(rival[key], known[key]);
         ++key) {
      if (!arithmetic.is_over(known[key], rival[key])) continue;
      best = other;
      break;
    }
  }
  return static_cast<int>(best);
}

template class Walk<PlainArithmetic>;
template class Walk<ParametricArithmetic>;

}  // namespace ruta
