#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "ruta/problem/problem.hpp"
#include "ruta/problem/tolerance.hpp"

namespace ruta {

/// Finds the earliest end of a day, a call at a time. A row has the soonest that the vehicle can
/// leave a call, for each number of breaks that it has had.
class Sweep {
 public:
  using Real = long double;

  struct Span {
    Real opens;
    Real closes;
  };

  /// Service begins within one of its windows.
  struct Call {
    Real drive;
    Real service;
    int first_window;
    int end_window;
    std::uint64_t barred = 0;  ///< A bit for each break that may not come on the way here.
  };

  struct Rest {
    Real duration;
    Span begins;  ///< From its first window to its last.
    int first_window;
    int end_window;
    Real skipped_from;   ///< By a day that begins no earlier.
    Real skipped_until;  ///< By a day that ends no later.
  };

  struct State {
    Real warp = 0;  ///< The sum of all lateness, had the vehicle gone back in time after each.
    Real clock = 0;
    int rests_before = -1;  ///< Had before the last leg; -1 if there is no such state.
  };

  /// The windows of calls and breaks.
  struct Hours {
    std::vector<Span> windows;

    static Real inflated(double closes) { return closes * (1 + Real{binary_noise}); }

    Call add_call(Real drive, Real service, Window window, std::span<const Window> more = {}) {
      const auto first = static_cast<int>(windows.size());
      windows.push_back({window.opens, inflated(window.closes)});
      for (const Window& later : more) windows.push_back({later.opens, inflated(later.closes)});
      return {drive, service, first, static_cast<int>(windows.size())};
    }

    Rest add_break(const Break& pause) {
      const Call call = add_call(0, 0, pause.begins, pause.more_windows);
      return {pause.duration,
              {pause.begins.opens, windows.back().closes},
              call.first_window,
              call.end_window,
              pause.is_always_owed ? unlimited : pause.last_closing(),
              pause.is_always_owed ? -unlimited : inflated(pause.begins.opens)};
    }
  };

  /// `noise` is forgiven on top of the checker's tolerance.
  Sweep(const Hours& hours, std::span<const Rest> rests, Real noise = 0)
      : windows_(hours.windows.data()), rests_(rests), noise_(noise) {}

  [[nodiscard]] std::size_t width() const { return rests_.size() + 1; }

  /// Of a call or a break: the first that is still open then, or else the last.
  [[nodiscard]] const Span& window_of(const auto& owner, Real clock) const {
    int index = owner.first_window;
    while (index + 1 < owner.end_window && clock > windows_[index].closes + noise_) ++index;
    return windows_[index];
  }

  /// Fills the row of the first call, for a day that starts no sooner.
  void begin(const Call& call, Real start, State* row) const {
    std::fill_n(row, width(), State{});
    for (std::size_t skipped = 0; skipped < width() && start != unlimited; ++skipped) {
      row[skipped] = serve(call, {0, start, 0});
      if (skipped < rests_.size()) start = std::max(start, rests_[skipped].skipped_from);
    }
  }

  /// Fills the row of the next call. `may_put_off` if another leg follows, that bars no break.
  void advance(const State* from, const Call& call, bool may_put_off, State* to) const {
    std::fill_n(to, width(), State{.warp = unlimited});
    // Of the vehicles that are late, none is followed once one with fewer breaks is in time.
    bool any_in_time = false;
    for (std::size_t had = 0; had < width(); ++had) {
      if (from[had].rests_before >= 0 && (!any_in_time || from[had].warp == 0)) {
        any_in_time = any_in_time || from[had].warp == 0;
        drive(from[had], had, call, may_put_off, to);
      }
    }
  }

  /// The best of the last call's states that owe no break.
  [[nodiscard]] const State& finish(const State* row) const {
    const State* best = &row[rests_.size()];
    for (std::size_t had = rests_.size(); had-- > 0;) {
      const State& state = row[had];
      const auto is_skipped = [&](const Rest& it) {
        return state.clock <= it.skipped_until + noise_;
      };
      if (state.rests_before < 0 || !std::all_of(rests_.begin() + had, rests_.end(), is_skipped))
        continue;
      if (std::tie(state.warp, state.clock) > std::tie(best->warp, best->clock)) continue;
      best = &state;
    }
    return *best;
  }

 private:
  /// Goes on to a call, taking none, one or more of the breaks still owed. Each is taken as soon as
  /// it may be, and the vehicle drives until then.
  void drive(State state, std::size_t had, const Call& call, bool may_put_off, State* to) const {
    state.rests_before = static_cast<int>(had);
    const auto keep = [&](const State& served) {
      if (std::tie(served.warp, served.clock) < std::tie(to[had].warp, to[had].clock))
        to[had] = served;
    };
    for (Real left = call.drive;; ++had) {
      const State served = serve(call, {state.warp, state.clock + left, state.rests_before});
      if (had == rests_.size()) return keep(served);

      const Rest& rest = rests_[had];
      if (served.clock <= std::max(rest.begins.closes, rest.skipped_until) + noise_) keep(served);
      // A break that opens after this call is no worse on the next leg.
      if (served.clock <= rest.begins.opens && may_put_off) return;
      if ((call.barred >> had & 1) != 0) state.warp += 1 + rest.duration;
      left = std::max<Real>(
          0, left - std::max<Real>(0, window_of(rest, state.clock).opens - state.clock));
      state = spend(window_of(rest, state.clock), rest.duration, state);
    }
  }

  [[nodiscard]] State serve(const Call& call, State state) const {
    return spend(window_of(call, state.clock), call.service, state);
  }

  [[nodiscard]] State spend(const Span& window, Real duration, State state) const {
    const Real begins = std::max(state.clock, window.opens);
    const Real late = begins - window.closes - noise_;
    state.warp += std::max<Real>(0, late);
    state.clock = begins - std::max<Real>(0, late) + duration;
    return state;
  }

  const Span* windows_;
  std::span<const Rest> rests_;
  Real noise_;
};

}  // namespace ruta
