#include "ruta/evaluation/segments/shift.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace ruta {

Shift::Shift(Terms terms)
    : terms_(std::move(terms)),
      rest_count_(static_cast<int>(terms_.rests.size())),
      tolerance_(terms_.slack),
      runs_(rest_count_ + 1) {
  for (int first = 0; first < rest_count_; ++first) {
    const Rest& rest = terms_.rests[first];
    const Time duration = rest.windows.front().duration;
    tolerance_ = std::max(tolerance_, terms_.slack + duration);
    due_.push_back({rest.windows.front().earliest,
                    std::max(rest.windows.back().latest, rest.skipped_until) + terms_.slack});
    list_runs(first);
    most_runs_ = std::max(most_runs_, runs_[first].size());
  }
  due_.emplace_back();
}

void Shift::list_runs(int first) {
  std::vector<Run> shorter{{.segment = {.earliest = -no_limit}}};
  for (int last = first; last < rest_count_; ++last) {
    const Rest& rest = terms_.rests[last];
    std::vector<Run> longer;
    for (const Run& run : shorter) {
      for (const TimeSegment& window : rest.windows) {
        const Run next{run.segment.then(0, window), run.resting + window.duration,
                       run.numbers | std::uint64_t{1} << rest.number, last + 1};
        const auto is_better = [&](const Run& it) { return it.segment.dominates(next.segment); };
        if (std::ranges::none_of(longer, is_better)) longer.push_back(next);
      }
    }
    const auto warp = [](const Run& run) { return run.segment.warp; };
    const Time most = warp(std::ranges::min(longer, {}, warp)) + terms_.slack;
    std::erase_if(longer, [&](const Run& run) { return warp(run) > most; });
    runs_[first].insert(runs_[first].end(), longer.begin(), longer.end());
    shorter = std::move(longer);
  }
}

Shift Shift::mirrored() const {
  Terms turned = terms_;
  std::tie(turned.opens, turned.closes) = std::pair(-terms_.closes, -terms_.opens);
  std::ranges::reverse(turned.rests);
  for (Rest& rest : turned.rests) {
    std::ranges::reverse(rest.windows);
    for (TimeSegment& window : rest.windows) window = window.mirrored();
    std::tie(rest.skipped_from, rest.skipped_until) =
        std::pair(-rest.skipped_until, -rest.skipped_from);
  }
  return Shift(std::move(turned));
}

Timelines Shift::begin(const TimeSegment& start) const {
  Timelines timelines{{{start}}, 1, start.duration};
  TimeSegment later = start;
  for (int skipped = 0; skipped < rest_count_; ++skipped) {
    const Time from = terms_.rests[skipped].skipped_from;
    if (from == no_limit || from > start.latest + terms_.slack) break;
    later = TimeSegment{.earliest = from}.then(0, later);
    timelines.room.push_back({later, skipped + 1});
    ++timelines.count;
  }
  return timelines;
}

/// The vehicle drives while it may not yet rest, and the rest of the way afterwards.
inline TimeSegment Shift::leg_with(const Run& run, const Drive& drive) const {
  TimeSegment leg = run.segment;
  leg.duration = std::max(drive.time + run.resting, run.segment.duration);
  leg.earliest -= leg.duration - run.segment.duration;
  if ((run.numbers & drive.barred) != 0) [[unlikely]] {
    const Time fine = 1 + terms_.slack + run.resting;
    leg.warp += fine;
    leg.duration += fine;
  }
  return leg;
}

/// Writes the ways to reach one window, and returns their end. A break that opens only after the
/// call is no worse on the next leg, unless taking it here lets the day begin later.
[[gnu::always_inline]] inline Timeline* Shift::go_on(const Timeline& from, const Drive& drive,
                                                     const TimeSegment& window,
                                                     Timeline* out) const {
  const TimeSegment without = from.segment.then(drive.time, window);
  *out = {without, from.breaks};
  if (from.breaks == rest_count_) return out + 1;
  const Due& due = due_[from.breaks];
  out += without.earliest_end() <= due.last_chance ? 1 : 0;
  const bool may_wait = drive.may_put_off && without.earliest_end() <= due.opens;
  if (may_wait && (!terms_.duration_matters || window.latest + terms_.slack < due.opens))
    return out;
  for (const Run& run : runs_[from.breaks]) {
    const TimeSegment with = from.segment.then(0, leg_with(run, drive)).then(0, window);
    *out = {with, run.end};
    const bool is_premature = may_wait && with.warp > without.warp + terms_.slack;
    out += !is_premature && with.earliest_end() <= due_[run.end].last_chance ? 1 : 0;
  }
  return out;
}

void Shift::extend(const Timelines& head, const Drive& drive, Call call, Timelines& longer) const {
  const std::size_t most = head.count * call.size() * (1 + most_runs_);
  if (longer.room.size() < most) [[unlikely]]
    longer.room.resize(most);
  longer.work = head.work + drive.time + call.front().duration;
  Timeline* const first = longer.room.data();
  Timeline* out = first;
  for (const Timeline& from : head.all()) {
    const Time arrival = from.segment.earliest_end() + drive.time;
    for (const TimeSegment& window : call) {
      if (&window != &call.back() && arrival > window.latest + tolerance_) continue;
      out = go_on(from, drive, window, out);
      // A later window is of use only to a day that begins later, or that takes a break first.
      const Time latest = terms_.duration_matters || from.breaks < rest_count_ ? no_limit : arrival;
      if (latest <= window.latest) break;
    }
  }
  longer.count = out - first;
  if (longer.count == 1) return;
  longer.count = drop_dominated({first, drop_late({first, out})});
}

/// A few are kept that are only a little later than the best: they show which way leads to a
/// timeline that is in time.
[[gnu::always_inline]] inline std::size_t Shift::drop_late(std::span<Timeline> all) const {
  constexpr std::size_t few = 8;
  const auto lateness = [this](const Timeline& it) {
    return it.segment.warp + positive_part(it.segment.earliest_end() - terms_.closes);
  };
  Time least = no_limit;
  Time greatest = 0;
  for (const Timeline& it : all) {
    least = std::min(least, lateness(it));
    greatest = std::max(greatest, lateness(it));
  }
  const Time most = least + (all.size() <= few ? tolerance_ : terms_.slack);
  if (greatest <= most) return all.size();
  const auto is_late = [&](const Timeline& it) { return lateness(it) > most; };
  return std::remove_if(all.begin(), all.end(), is_late) - all.begin();
}

[[gnu::always_inline]] inline bool Shift::makes_needless(Timeline& one,
                                                         const Timeline& other) const {
  if (one.breaks != other.breaks) return false;
  const TimeSegment& rival = other.segment;
  const bool warp_decides =
      !terms_.duration_matters || rival.warp > one.segment.warp + terms_.slack;
  return (warp_decides && one.segment.is_as_punctual_as(rival)) || one.segment.dominates(rival) ||
         one.segment.absorb(rival);
}

/// A break at a fixed time gives a timeline for each leg that could hold it. In the order of their
/// ends, each need be compared only with the last few.
[[gnu::always_inline]] inline std::size_t Shift::drop_dominated(std::span<Timeline> all) const {
  constexpr std::size_t compared = 4;
  const auto comes_first = [](const Timeline& one, const Timeline& other) {
    return std::pair(one.breaks, one.segment.earliest_end()) <
           std::pair(other.breaks, other.segment.earliest_end());
  };
  for (std::size_t next = 1; next < all.size(); ++next) {
    for (std::size_t at = next; at > 0 && comes_first(all[at], all[at - 1]); --at)
      std::swap(all[at], all[at - 1]);
  }
  std::size_t kept = 1;
  for (std::size_t next = 1; next < all.size(); ++next) {
    Timeline candidate = all[next];
    bool is_needed = true;
    for (std::size_t back = 1; is_needed && back <= std::min(kept, compared); ++back)
      is_needed = !makes_needless(all[kept - back], candidate);
    if (!is_needed) continue;
    while (kept > 0 && makes_needless(candidate, all[kept - 1])) --kept;
    all[kept++] = candidate;
  }
  return kept;
}

inline void Shift::judge(const TimeSegment& whole, Day& best) const {
  const Time excess = terms_.excess_of(whole);
  if (std::tie(excess, whole.duration, whole.warp) <
      std::tie(best.excess, best.segment.duration, best.segment.warp))
    best = {excess, whole, best.work};
}

Shift::Day Shift::join(const Timelines& head, const Drive& drive, const Timelines& tail) const {
  Day best{.work = head.work + drive.time + tail.work};
  for (const Timeline& first : head.all()) {
    for (const Timeline& second : tail.all()) {
      const int end = rest_count_ - second.breaks;
      if (first.breaks > end) break;
      const TimeSegment rest = second.segment.mirrored();
      if (first.breaks == end) judge(first.segment.then(drive.time, rest), best);
      for (const Run& run : runs_[first.breaks]) {
        if (run.end == end) judge(first.segment.then(0, leg_with(run, drive)).then(0, rest), best);
      }
    }
  }
  // Head and tail may each have had to take the same break. The route is then late in any case.
  if (best.excess == no_limit)
    judge(head.all().front().segment.then(drive.time, tail.all().front().segment.mirrored()), best);
  return best;
}

}  // namespace ruta
