#include "ruta/problem/walk/history.hpp"

#include <algorithm>

#include <utility>
#include "ruta/problem/walk/traffic.hpp"

namespace ruta {
namespace {

/// One call of the day so far.
struct Step {
  Drive drive;
  double service = 0;
  double opens = 0;
};

std::vector<Step> steps_of(const Instance& instance, int kind) {
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  const std::vector<Stop>& stops = instance.problem().stops;
  std::vector<Step> steps{
      {.service = vehicle.start == anywhere ? 0 : stops[vehicle.start].service}};
  for (int here = vehicle.start; const int stop : vehicle.locked) {
    steps.push_back({Drive::of(instance, kind, here, stop), instance.true_service(kind, here, stop),
                     stops[stop].window.opens});
    here = stop;
  }
  return steps;
}

/// A vehicle whose times are not known is taken to have left early, but not so early as to wait at
/// its first stop. If it has done more than it could have by now, it was quicker than planned.
std::vector<double> with_estimates(std::vector<double> begins, std::span<const Step> steps,
                                   const Traffic& traffic, double shift_opens, double now) {
  if (begins.empty()) {
    const double useful = traffic.departure(steps[1].drive, steps[1].opens) - steps[0].service;
    begins.push_back(std::min(now, std::max(shift_opens, useful)));
  }
  const std::size_t known = begins.size();
  for (std::size_t call = known; call < steps.size(); ++call) {
    const double arrival =
        traffic.arrival(steps[call].drive, begins.back() + steps[call - 1].service);
    begins.push_back(std::max(arrival, steps[call].opens));
  }
  const double from = begins[known - 1];
  if (known >= steps.size() || begins.back() <= std::max(now, from)) return begins;
  const double haste = std::max(0.0, now - from) / (begins.back() - from);
  for (std::size_t call = known; call < begins.size(); ++call)
    begins[call] = from + haste * (begins[call] - from);
  return begins;
}

/// Drives the way to a call again, whose beginning is known. The driver is taken to have had each
/// break and rest for which that leaves the time, as early as a plan would have put it.
class Replay {
 public:
  /// Stated times may have been rounded by `rounding`.
  Replay(History& history, const Traffic& traffic, const Vehicle& terms, Drive drive, double begins,
         double rounding)
      : history_(history),
        traffic_(traffic),
        terms_(terms),
        drive_(drive),
        begins_(begins),
        latest_(begins + rounding),
        at_{static_cast<double>(history.times.back().departure)},
        arrival_(at_.clock),
        still_since_(at_.clock) {}

  /// Returns the arrival.
  double run() && {
    for (std::size_t index = 0; index < terms_.breaks->size(); ++index) take_break(index);
    take_rests(unlimited);
    go_on(begins_);
    count_standstill(latest_);
    if (terms_.rest) history_.unrested = std::min(history_.unrested, terms_.rest->after_driving);
    return at_.left > 0 ? begins_ : std::min(arrival_, begins_);
  }

 private:
  struct Position {
    double clock = 0;
    double left = 1;  ///< The share of the leg.
  };

  [[nodiscard]] double arrival_from(Position it) const {
    return it.left > 0 ? traffic_.arrival(drive_, it.clock, it.left) : it.clock;
  }

  [[nodiscard]] Position position_at(double time) const {
    if (time <= at_.clock) return at_;
    if (arrival_from(at_) <= time) return {time, 0};
    return {time, at_.left - traffic_.share_driven(drive_, {at_.clock, time})};
  }

  /// How long the vehicle would still wait at the call, had it stood still then; below 0 if it
  /// cannot have.
  [[nodiscard]] double spare_time(double begins, double duration) const {
    return latest_ - arrival_from({begins + duration, position_at(begins).left});
  }

  [[nodiscard]] double rest_needed() const {
    return terms_.rest->duration - (history_.has_first_part ? terms_.rest->first_part : 0);
  }

  [[nodiscard]] double rest_due() const {
    return terms_.rest ? at_.clock + std::max(0.0, terms_.rest->after_driving - history_.unrested)
                       : unlimited;
  }

  void count_standstill(double until) {
    if (!terms_.rest) return;
    const double length = until - std::exchange(still_since_, until);
    const bool is_rested = length >= rest_needed() * (1 - 1e-9);
    const bool is_part = terms_.rest->first_part > 0 && length >= terms_.rest->first_part;
    history_.has_first_part = !is_rested && (history_.has_first_part || is_part);
    if (is_rested) history_.unrested = 0;
  }

  void go_on(double until) {
    if (at_.left > 0 && until > at_.clock) {
      count_standstill(at_.clock);
      still_since_ = arrival_ = std::min(until, arrival_from(at_));
      history_.driving += arrival_ - at_.clock;
      history_.unrested += arrival_ - at_.clock;
    }
    at_ = position_at(until);
  }

  void stand_still(double begins, double duration) {
    go_on(begins);
    history_.pauses.push_back({static_cast<int>(history_.times.size()), begins, duration});
    at_.clock += duration;
  }

  /// Those that fall due on the road before that time.
  void take_rests(double before) {
    while (terms_.rest && at_.left > 0 && rest_needed() > 0) {
      const double due = rest_due();
      if (due >= std::min(before, arrival_from(at_) * (1 - 1e-9)) ||
          spare_time(due, rest_needed()) < 0)
        return;
      stand_still(due, rest_needed());
      count_standstill(at_.clock);
    }
  }

  void take_break(std::size_t index) {
    const Break& pause = (*terms_.breaks)[index];
    if ((history_.breaks_had >> index & 1) != 0 || pause.begins.opens > latest_) return;
    // A break that opens so soon counts toward a rest.
    take_rests(pause.begins.opens - (terms_.rest ? rest_needed() : 0));
    const double opens = std::max(at_.clock, pause.begins.opens);
    const double begins = rest_due() < std::min(opens, arrival_from(at_)) ? rest_due() : opens;
    const double duration = opens - begins + pause.duration;
    const double spare = spare_time(begins, duration);
    if (opens > pause.last_closing() + (latest_ - begins_) || spare < 0) return;
    history_.breaks_had |= std::uint64_t{1} << index;
    stand_still(begins, duration);
    if (!terms_.rest || at_.left == 0) return;
    const double lacking = std::max(0.0, rest_needed() - duration);
    if (lacking > 0 && spare < rest_needed() && spare_time(at_.clock, lacking) >= 0) {
      at_.clock += lacking;
      history_.pauses.back().duration += lacking;
    }
    count_standstill(at_.clock);
  }

  History& history_;
  const Traffic& traffic_;
  const Vehicle& terms_;
  Drive drive_;
  double begins_;
  double latest_;
  Position at_;
  double arrival_;
  double still_since_;  ///< Of the standstill that has not been counted.
};

}  // namespace

History::History(const Instance& instance, int kind) {
  const Problem& problem = instance.problem();
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  const Traffic traffic(problem);
  const std::vector<Step> steps = steps_of(instance, kind);
  const std::vector<double> begins =
      with_estimates(vehicle.underway.value_or(Underway{}).begins, steps, traffic,
                     vehicle.terms.shift.opens, problem.now.value_or(0));
  times.push_back({begins[0], begins[0], begins[0] + steps[0].service});
  for (std::size_t call = 1; call < steps.size(); ++call) {
    const double left = std::min(begins[call], static_cast<double>(times.back().departure));
    const double least =
        steps[call - 1].service + instance.least_congestion() * steps[call].drive.time;
    time_saved += std::max(0.0, least - (begins[call] - begins[call - 1]));
    times.back().departure = left;
    const double arrival = Replay(*this, traffic, vehicle.terms, steps[call].drive, begins[call],
                                  problem.clock_times ? 1 : 1e-6)
                               .run();
    times.push_back({arrival, begins[call], begins[call] + steps[call].service});
    const int stop = vehicle.locked[call - 1];
    late_cost +=
        instance.late_cost(stop) * std::max(0.0, begins[call] - last_closing(problem.stops[stop]));
  }
}

std::vector<int> misloaded_stops(const Instance& instance, int kind, std::span<const int> route) {
  const Problem& problem = instance.problem();
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  // Fleet::may_serve() tells all there is to know of a vehicle that cannot reload.
  if (!vehicle.underway || vehicle.terms.reloads_at->empty() ||
      route.size() < vehicle.locked.size())
    return {};
  const bool is_back = has_returned(vehicle, problem.now.value_or(0));
  std::vector<int> misloaded;
  bool has_reloaded = false;
  bool has_taken_on = false;  // More goods, before that.
  for (const int stop : route.subspan(vehicle.locked.size())) {
    const Stop& it = problem.stops[stop];
    has_reloaded = has_reloaded || it.is_depot;
    const bool is_aboard = std::ranges::count(vehicle.underway->aboard, stop) > 0;
    // Goods that stay aboard past a reload are not counted until then, so nothing may join them.
    if (has_reloaded ? is_aboard && has_taken_on : is_back || (has_demand(it) && !is_aboard))
      misloaded.push_back(stop);
    has_taken_on =
        has_taken_on || (!has_reloaded && (!it.collect.empty() || instance.is_pickup(stop)));
  }
  return misloaded;
}

}  // namespace ruta
