#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ruta/problem/sweep.hpp"

namespace ruta {

/// Works out when a route's calls and breaks take place.
///
/// A vehicle ends as early as it can, and leaves as late as it can without ending later. If its
/// day is then too long, or time costs money, later days that are shorter are tried too.
/// A break may interrupt a drive or a wait but not a service, and is owed unless the day is over
/// by the time its window opens, or begins only when that has closed; see Break::is_always_owed.
/// Breaks are taken in the order added.
class Timetable {
 public:
  using Real = Sweep::Real;

  struct Times {
    Real arrival = 0;
    Real begins = 0;
    Real departure = 0;
  };

  struct Pause {
    int before_call = 0;
    Real begins = 0;
    Real duration = 0;
  };

  struct Outcome {
    Real warp = 0;  ///< The sum of all lateness, had the vehicle gone back in time after each.
    Real start = 0;
    Real end = 0;

    [[nodiscard]] Real duration() const { return end - start; }
  };

  /// The first call is the start and the last the end. Service begins within one of the windows.
  void add_call(Real drive, Real service, Window window, std::span<const Window> more = {});
  /// In the order in which they open.
  void add_break(const Break& pause);
  /// Counts it as lateness if that break is taken on the way to that call.
  void bar_break(int call, int pause) { forward_.calls[call].barred |= std::uint64_t{1} << pause; }
  /// Puts off the opening of a call's window.
  void delay(int call, Real until);
  [[nodiscard]] int calls() const { return static_cast<int>(forward_.calls.size()); }

  /// With warp, the duration is only that of the work.
  Outcome solve(Real max_duration, bool time_costs);

  /// The times of the calls and breaks of a day that begins then. A late vehicle stays late.
  /// Nothing may follow.
  void spell_out(Real start, std::vector<Times>& times, std::vector<Pause>& pauses);

 private:
  using Span = Sweep::Span;
  using Call = Sweep::Call;
  using Rest = Sweep::Rest;
  using State = Sweep::State;

  struct Day {
    std::vector<Call> calls;
    std::vector<Rest> rests;
    Sweep::Hours hours;
  };

  Outcome solve_plain();
  /// Of the breaks that a day begins too late to owe, this knows only those before all that it
  /// does.
  Outcome solve_in_order(Real max_duration, bool time_costs);
  void drop_breaks_closed_by(Real start);
  /// The earliest end of a day that starts no sooner, as the state of the last call.
  const State& sweep(const Day& day, Real start, Real slack);
  [[nodiscard]] Real next_chance(Real start, Real end, Real noise) const;
  void mirror();
  [[nodiscard]] Real work() const;

  Day forward_;
  Day backward_;
  std::vector<State> states_;  ///< By call, then by breaks had.
};

}  // namespace ruta
