#include "ruta/problem/walk/history.hpp"

#include <algorithm>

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

/// Those that fell due on the way to the last call, and what the remaining idle time counts for.
void note_rests(History& history, const RestRule& rule, double idle) {
  const auto call = static_cast<int>(history.times.size()) - 1;
  Timetable::Times& times = history.times.back();
  const bool had_break = !history.pauses.empty() && history.pauses.back().before_call == call;
  const auto needed = [&] {
    return rule.duration - (history.has_first_part ? rule.first_part : 0);
  };
  while (history.unrested > rule.after_driving * (1 + 1e-9) && idle >= needed() && needed() > 0) {
    history.unrested -= rule.after_driving;
    idle -= needed();
    if (!had_break) {
      history.pauses.push_back({call, times.arrival - history.unrested, needed()});
      times.arrival = std::min(times.begins, times.arrival + needed());
    }
    history.has_first_part = false;
  }
  const bool is_rested = idle >= needed();
  history.has_first_part =
      !is_rested && (history.has_first_part || (rule.first_part > 0 && idle >= rule.first_part));
  history.unrested = is_rested ? 0 : std::min(history.unrested, rule.after_driving);
}

/// What the driver made of the idle time on the way to the last call. Stated times may have been
/// rounded to minutes.
void note_pauses(History& history, const Vehicle& terms, double rounding) {
  const auto call = static_cast<int>(history.times.size()) - 1;
  Timetable::Times& times = history.times.back();
  const auto idle = static_cast<double>(times.begins - times.arrival) + rounding;
  long double free = history.times[call - 1].departure;
  double left = idle;
  for (std::size_t index = 0; index < terms.breaks->size(); ++index) {
    const Break& pause = (*terms.breaks)[index];
    const long double begins = std::max<long double>(free, pause.begins.opens);
    if ((history.breaks_had >> index & 1) != 0 || pause.duration > left ||
        begins >
            std::min<long double>(pause.last_closing(), times.begins - pause.duration) + rounding)
      continue;
    history.breaks_had |= std::uint64_t{1} << index;
    history.pauses.push_back({call, begins, pause.duration});
    if (begins < times.arrival)
      times.arrival = std::min(times.begins, times.arrival + pause.duration);
    left -= pause.duration;
    free = begins + pause.duration;
  }
  if (terms.rest) note_rests(history, *terms.rest, idle);
}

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
    const double arrival = std::min(begins[call], traffic.arrival(steps[call].drive, left));
    const double least =
        steps[call - 1].service + instance.least_congestion() * steps[call].drive.time;
    time_saved += std::max(0.0, least - (begins[call] - begins[call - 1]));
    times.back().departure = left;
    times.push_back({arrival, begins[call], begins[call] + steps[call].service});
    driving += arrival - left;
    unrested += arrival - left;
    const int stop = vehicle.locked[call - 1];
    late_cost +=
        instance.late_cost(stop) * std::max(0.0, begins[call] - last_closing(problem.stops[stop]));
    note_pauses(*this, vehicle.terms, problem.clock_times ? 1 : 1e-6);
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
