#include "support/minute_day.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace ruta::testing {
namespace {

double leg_to(const Problem& problem, std::size_t call) {
  const auto x = [&](std::size_t at) {
    return problem.stops[at % problem.stops.size()].location.value_or(Point{}).x;
  };
  return std::abs(x(call) - x(call - 1));
}

/// What beginning then costs; `unlimited` if it may not.
double late_cost_at(const Problem& problem, const Stop& stop, double time) {
  const double late = time - last_closing(stop);
  if (late > 1e-9) {
    const std::optional<double> rate = stop.late_cost ? stop.late_cost : problem.late_cost;
    const double most = stop.max_late.value_or(problem.max_late.value_or(rate ? unlimited : 0));
    return late <= most + 1e-9 ? late * rate.value_or(0) : unlimited;
  }
  const auto holds = [&](Window it) { return it.opens <= time && time <= it.closes + 1e-9; };
  return holds(stop.window) || std::ranges::any_of(stop.more_windows, holds) ? 0 : unlimited;
}

double wages_for(const Problem& problem, double duration) {
  if (duration > problem.max_duration.value_or(unlimited) + 1e-9) return unlimited;
  const double regular = std::min(duration, problem.overtime_after.value_or(unlimited));
  return regular * problem.fleet[0].cost_per_time +
         (duration - regular) * problem.overtime_cost.value_or(0);
}

class MinuteSearch {
 public:
  MinuteSearch(const Problem& problem, int start) : problem_(problem), start_(start) {}

  double least() {
    const auto owed = std::ranges::find_if(
        problem_.breaks, [&](const Break& it) { return it.begins.closes > start_; });
    reach({.clock = start_, .breaks = static_cast<int>(owed - problem_.breaks.begin())}, 0);
    while (!open_.empty()) {
      const auto first = open_.extract(open_.begin());
      go_on(first.key(), first.mapped());
    }
    return best_;
  }

 private:
  struct State {
    int clock = 0;
    std::size_t call = 1;  ///< The one that it is bound for.
    int driven = 0;        ///< Of that leg.
    int breaks = 0;
    int unrested = 0;
    int still = 0;
    bool has_first_part = false;
    std::map<std::size_t, int> alights_by;  ///< By call.

    bool operator<(const State& other) const { return tie() < other.tie(); }
    [[nodiscard]] std::tuple<int, std::size_t, int, int, int, int, bool,
                             const std::map<std::size_t, int>&>
    tie() const {
      return {clock, call, driven, breaks, unrested, still, has_first_part, alights_by};
    }
  };

  void reach(const State& state, double cost) {
    if (state.clock > problem_.stops[0].window.closes ||
        cost + wages_for(problem_, state.clock - start_) >= best_)
      return;
    double& known = open_.emplace(state, cost).first->second;
    known = std::min(known, cost);
  }

  [[nodiscard]] State after_standing(State it, int minutes) const {
    it.clock += minutes;
    if (problem_.rest && it.unrested > 0)
      it.still = std::min(it.still + minutes, static_cast<int>(problem_.rest->duration));
    return it;
  }

  [[nodiscard]] State on_moving(State it) const {
    const int still = std::exchange(it.still, 0);
    if (!problem_.rest || still == 0) return it;
    const auto [duration, after_driving, first_part] = *problem_.rest;
    const bool is_rested = still >= duration - (it.has_first_part ? first_part : 0);
    it.has_first_part =
        !is_rested && (it.has_first_part || (first_part > 0 && still >= first_part));
    if (is_rested) it.unrested = 0;
    return it;
  }

  void go_on(const State& it, double cost) {
    reach(after_standing(it, 1), cost);
    const Break* const pause =
        it.breaks < std::ssize(problem_.breaks) ? &problem_.breaks[it.breaks] : nullptr;
    if (pause != nullptr && pause->begins.opens <= it.clock && it.clock <= pause->begins.closes) {
      State next = after_standing(it, static_cast<int>(pause->duration));
      ++next.breaks;
      reach(next, cost);
    }
    State next = on_moving(it);
    if (it.driven < leg_to(problem_, it.call)) {
      ++next.clock;
      ++next.driven;
      if (!problem_.rest || ++next.unrested <= problem_.rest->after_driving) reach(next, cost);
    } else if (it.call < problem_.stops.size()) {
      serve(next, cost);
    } else if (pause == nullptr || it.clock <= pause->begins.opens) {
      best_ = std::min(best_, cost + wages_for(problem_, it.clock - start_));
    }
  }

  void serve(State it, double cost) {
    const Stop& stop = problem_.stops[it.call];
    cost += late_cost_at(problem_, stop, it.clock);
    if (const auto ride = it.alights_by.extract(it.call); ride && it.clock > ride.mapped()) return;
    it.clock += static_cast<int>(stop.service);
    for (const Shipment& shipment : problem_.shipments) {
      if (problem_.max_ride && shipment.pickup == static_cast<int>(it.call))
        it.alights_by[shipment.delivery] = it.clock + static_cast<int>(*problem_.max_ride);
    }
    ++it.call;
    it.driven = 0;
    reach(it, cost);
  }

  const Problem& problem_;
  int start_;
  std::map<State, double> open_;
  double best_ = unlimited;
};

double cost_in_traffic(const Problem& problem, double start) {
  double clock = start;
  double cost = 0;
  for (std::size_t call = 1; call <= problem.stops.size(); ++call) {
    const auto to = static_cast<int>(call % problem.stops.size());
    Window arrival{clock, clock + 1000};
    for (int halving = 0; halving < 50; ++halving) {
      const double middle = (arrival.opens + arrival.closes) / 2;
      const bool is_there = share_driven(problem, static_cast<int>(call) - 1, to,
                                         leg_to(problem, call), {clock, middle}) >= 1;
      (is_there ? arrival.closes : arrival.opens) = middle;
    }
    const Stop& stop = problem.stops[to];
    clock = std::max(arrival.closes, stop.window.opens);
    if (to == 0) break;
    if (!stop.more_windows.empty() && clock > stop.window.closes + 1e-9)
      clock = std::max(clock, stop.more_windows[0].opens);
    cost += late_cost_at(problem, stop, clock);
    clock += stop.service;
  }
  return clock > problem.stops[0].window.closes + 1e-9 ? unlimited
                                                       : cost + wages_for(problem, clock - start);
}

}  // namespace

double share_driven(const Problem& problem, int from, int to, double usual, Window driving) {
  double share = 0;
  for (double clock = driving.opens; clock < driving.closes;) {
    double until = driving.closes;
    double whole = usual;
    for (const auto& [begins, times] : problem.travel_times_from) {
      if (begins <= clock || &times == &problem.travel_times_from[0].travel_times)
        whole = times[from * problem.stops.size() + to];
      if (begins > clock) until = std::min(until, begins);
    }
    for (const auto& [period, factor] : problem.traffic) {
      if (period.opens <= clock && clock < period.closes) whole *= factor;
      if (period.closes > clock)
        until = std::min(until, period.opens > clock ? period.opens : period.closes);
    }
    share += (until - clock) / whole;
    clock = until;
  }
  return share;
}

double least_cost_of_hours(const Problem& problem) {
  const bool has_traffic = !problem.traffic.empty() || !problem.travel_times_from.empty();
  const int steps = has_traffic ? 8 : 1;
  double least = unlimited;
  for (int step = 0; step <= steps * problem.stops[0].window.closes; ++step)
    least = std::min(least, has_traffic ? cost_in_traffic(problem, step / 8.0)
                                        : MinuteSearch(problem, step).least());
  return least;
}

}  // namespace ruta::testing
