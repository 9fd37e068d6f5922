#include "ruta/problem/timetable.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "support/naive_day.hpp"

namespace ruta {
namespace {

using testing::NaiveDay;

/// No random day has a window that opens or closes later.
constexpr double horizon = 130;

/// A few calls and breaks in whole minutes, so close together that they often collide.
class RandomDay {
 public:
  explicit RandomDay(unsigned seed) : random_(seed), later_windows_(1 + seed % 4) {
    day.calls.push_back({.service = up_to(3), .window = window_from(up_to(10), 40)});
    for (std::vector<Window>& later : later_windows_) {
      Window last = window_from(up_to(35), 20);
      NaiveDay::Call call{up_to(8), up_to(6), last};
      while (later.size() < 2 && last.closes != unlimited && up_to(1) == 0)
        later.push_back(last = window_from(last.closes + 1 + up_to(12), 8));
      call.more_windows = later;
      day.calls.push_back(call);
    }
    day.calls.push_back({.drive = up_to(8), .window = window_from(0, 120)});
    for (double left = up_to(3); left > 0; --left) {
      const double opens = up_to(55);
      day.breaks.push_back({1 + up_to(5), {opens, opens + up_to(12)}});
      if (seed % 3 != 0) continue;
      const double again = opens + 13 + up_to(9);
      if (up_to(1) == 0) day.breaks.back().more_windows = {{again, again + up_to(5)}};
      day.breaks.back().is_always_owed = true;
    }
    std::ranges::sort(day.breaks, {},
                      [](const Break& it) { return std::pair(it.begins.opens, it.begins.closes); });
  }
  RandomDay(const RandomDay&) = delete;
  RandomDay& operator=(const RandomDay&) = delete;

  [[nodiscard]] Timetable timetable() const {
    Timetable made;
    for (const NaiveDay::Call& call : day.calls)
      made.add_call(call.drive, call.service, call.window, call.more_windows);
    for (const Break& pause : day.breaks) made.add_break(pause);
    return made;
  }

  NaiveDay day;

 private:
  double up_to(unsigned most) { return static_cast<double>(random_() % (most + 1)); }
  Window window_from(double opens, unsigned widest) {
    return {opens, up_to(3) == 0 ? unlimited : opens + up_to(widest)};
  }

  std::mt19937 random_;
  std::vector<std::vector<Window>> later_windows_;
};

bool is_near(Timetable::Real one, Timetable::Real other) {
  return std::abs(one - other) < 1e-9;
}

/// Calls test(day, timetable) for random days, of which many are feasible and many are not.
template <class Test>
void for_random_days(const Test& test) {
  constexpr int days = 4000;
  int late = 0;
  for (unsigned seed = 0; seed < days && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const RandomDay random(seed);
    Timetable timetable = random.timetable();
    late += timetable.solve(unlimited, false).warp > 0 ? 1 : 0;
    test(random.day, timetable);
  }
  EXPECT_GT(std::min(late, days - late), days / 5);
}

TEST(Timetable, EndsAsEarlyAsItCanAndStartsAsLate) {
  for_random_days([](const NaiveDay& day, Timetable& timetable) {
    Window best{0, unlimited};
    const Window& first = day.calls[0].window;
    for (double start = first.opens; start <= std::min(horizon, first.closes); ++start) {
      if (const double end = day.earliest_end(start); end <= best.closes) best = {start, end};
    }
    const auto outcome = timetable.solve(unlimited, false);
    ASSERT_EQ(outcome.warp > 0, best.closes == unlimited);
    if (outcome.warp > 0) return;
    EXPECT_PRED2(is_near, outcome.start, best.opens);
    EXPECT_PRED2(is_near, outcome.end, best.closes);
  });
}

TEST(Timetable, FindsTheShortestDayIfTimeCostsOrIsLimited) {
  for_random_days([](const NaiveDay& day, Timetable& timetable) {
    const std::optional<double> shortest = day.shortest();
    ASSERT_EQ(timetable.solve(unlimited, true).warp == 0, shortest.has_value());
    if (!shortest) return;
    EXPECT_PRED2(is_near, timetable.solve(unlimited, true).duration(), *shortest);
    EXPECT_PRED2(is_near, timetable.solve(*shortest + 2.5, true).duration(), *shortest);
    EXPECT_PRED2(is_near, timetable.solve(*shortest + 0.5, false).duration(), *shortest);
    EXPECT_GT(timetable.solve(*shortest - 0.5, false).duration(), *shortest - 0.5);
  });
}

bool begins_within(Timetable::Real time, const Window& window) {
  return window.opens - 1e-9 <= time && time <= window.closes + 1e-9;
}

void expect_sound_times(const NaiveDay& day, const std::vector<Timetable::Times>& times,
                        const std::vector<Timetable::Pause>& pauses) {
  for (int index = 1; index < std::ssize(times); ++index) {
    const NaiveDay::Call& call = day.calls[index];
    const auto holds = [&](const Window& it) { return begins_within(times[index].begins, it); };
    EXPECT_TRUE(holds(call.window) || std::ranges::any_of(call.more_windows, holds));
    EXPECT_PRED2(is_near, times[index].departure - times[index].begins, call.service);
    Timetable::Real free = times[index].begins - times[index - 1].departure;
    for (const auto& pause : pauses) {
      if (pause.before_call != index) continue;
      free -= pause.duration;
      EXPECT_GE(pause.begins, times[index - 1].departure - 1e-9);
      EXPECT_LE(pause.begins + pause.duration, times[index].begins + 1e-9);
    }
    EXPECT_GE(free, call.drive - 1e-9);
  }
  for (const Break& owed : day.breaks) {
    const auto is_it = [&](const auto& pause) {
      const auto holds = [&](const Window& it) { return begins_within(pause.begins, it); };
      return pause.duration == owed.duration &&
             (holds(owed.begins) || std::ranges::any_of(owed.more_windows, holds));
    };
    const bool is_outside = times.back().departure <= owed.begins.opens + 1e-9 ||
                            times.front().begins >= owed.begins.closes - 1e-9;
    EXPECT_TRUE(std::ranges::any_of(pauses, is_it) || (is_outside && !owed.is_always_owed));
  }
}

TEST(Timetable, SpellsOutTimesThatKeepEveryWindowAndBreak) {
  for_random_days([](const NaiveDay& day, Timetable& timetable) {
    const auto outcome = timetable.solve(unlimited, true);
    if (outcome.warp > 0) return;
    std::vector<Timetable::Times> times;
    std::vector<Timetable::Pause> pauses;
    timetable.spell_out(outcome.start, times, pauses);
    ASSERT_EQ(times.size(), day.calls.size());
    EXPECT_PRED2(is_near, times.front().begins, outcome.start);
    EXPECT_PRED2(is_near, times.back().departure, outcome.end);
    expect_sound_times(day, times, pauses);
  });
}

}  // namespace
}  // namespace ruta
