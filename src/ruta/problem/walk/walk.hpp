#pragma once

#include <vector>

#include "ruta/problem/walk/arithmetic.hpp"
#include "ruta/problem/walk/day.hpp"

namespace ruta {

/// What a day comes to from one departure.
struct DayOutcome {
  double start = 0;
  double end = 0;
  double warp = 0;  ///< The sum of all lateness that is not allowed, had time gone back after each.
  double riding_excess = 0;  ///< By how much rides and the driving are too long.
  double overlength = 0;     ///< By how much the day is.
  double late_cost = 0;
  double pay = 0;
  double waiting = 0;
  double driving = 0;
  int width = 0;  ///< Of the walk that found it.

  [[nodiscard]] double duration() const { return end - start + warp; }
  [[nodiscard]] double fault() const { return warp + riding_excess + overlength; }
  [[nodiscard]] double cost() const { return late_cost + pay; }
};

/// Follows a day from a given departure, with everything as early as it can be.
///
/// A break begins as soon as it may on the leg that holds it. A rest is taken when it is due, or
/// else by prolonging a wait or a break. Those choices are kept as labels, of which the dominated
/// are dropped. A pickup is put off for as long as that shortens a ride that is too long.
template <class Arithmetic>
class Walk {
 public:
  using Number = typename Arithmetic::Number;

  struct Times {
    Number arrival;
    Number begins;
    Number waited;  ///< Since the start.
  };

  struct Pause {
    int before_call = 0;
    Number begins;
    double duration = 0;
    double closes = unlimited;  ///< The last time at which it could have begun.
    int previous = -1;
  };

  explicit Walk(const Day& day) : day_(day) {}

  /// `width` is the most labels with the same breaks behind them. Unless the vehicle `stays_late`,
  /// it goes back in time to each deadline that it misses.
  DayOutcome from(Number start, int width, bool stays_late = false);

  /// By call, from the last that is history.
  [[nodiscard]] const std::vector<Times>& times() const { return times_; }
  /// The latest first.
  [[nodiscard]] const std::vector<Pause>& pauses() const { return taken_; }

  Arithmetic arithmetic;

 private:
  /// A vehicle that has come so far.
  struct Progress {
    Number clock = 0;
    Number late_cost = 0;
    Number warp = 0;
    Number driving = 0;
    Number waited = 0;
    const Traffic::Period* period = nullptr;  ///< No later than the clock's.
  };

  struct Label : Progress {
    Number overriding = 0;   ///< By how much rides are too long even without their waits.
    Number rested_at = 0;    ///< The driving at its last rest.
    Number riders_held = 0;  ///< The breaks and rests since it was last without riders.
    Number left = 1;         ///< The share of the leg.
    Number still_since = 0;
    Number arrival = 0;
    Number begins = 0;
    int breaks = 0;  ///< How many of those owed it has had.
    int parent = -1;
    int last_pause = -1;
    bool has_arrived = false;
    bool has_first_part = false;
  };

  Number later(Number one, Number other) { return arithmetic.is_before(one, other) ? other : one; }
  Number sooner(Number one, Number other) { return arithmetic.is_before(one, other) ? one : other; }
  Number excess(Number value, Number limit) {
    return arithmetic.is_over(value, limit) ? value - limit : 0;
  }

  bool drive(Progress& it, const Drive& leg, Number& left, Number until);
  void wait_until(Progress& it, Number time);
  void wait_for(Progress& it, int index);
  Number serve(Progress& it, const Day::Call& call);
  Label first_label();
  Progress pass_plainly();
  [[nodiscard]] Number boarding_ends(const Day::Ride& ride) const;
  bool put_off_pickups(int round);
  DayOutcome outcome_of(const Progress& it);
  Number overlength_of(const Progress& it);
  Number pay_of(const Progress& it);

  // With breaks or rests.
  Progress pass_with_labels();
  void list_owed_breaks();
  bool go_on_plainly(const Label& it);
  void go_on(const Label& it);
  void take_break(Label it, Window window);
  template <class Then>
  void go_until(Label it, Number until, const Then& then);
  void drive_with_rests(Label& it, Number until);
  void drive_out(Label& it);
  template <class Then>
  void end_standstill(Label it, const Then& then);
  void rest(Label& it, double duration, bool is_whole);
  void note_pause(Label& it, Number begins, double duration, double closes);
  void arrive(Label it);
  bool may_end(const Label& it);
  bool dominates(const Label& one, const Label& other);
  void keep(const Label& it);
  int best_of(std::size_t first);

  const Day& day_;
  Number start_ = 0;
  int width_ = 1;
  bool stays_late_ = false;
  std::vector<Times> times_;
  std::vector<Number> not_before_;  ///< By call, where there are rides.
  std::vector<const Break*> owed_;
  std::vector<Label> labels_;  ///< One call's after another's.
  std::size_t row_ = 0;        ///< The first of the call in hand.
  int call_ = 0;
  Number soonest_ = 0;         ///< That any label has left it.
  std::vector<Pause> pauses_;  ///< Of all labels.
  std::vector<Pause> taken_;
};

extern template class Walk<PlainArithmetic>;
extern template class Walk<ParametricArithmetic>;

}  // namespace ruta
