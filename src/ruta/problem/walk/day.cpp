#include "ruta/problem/walk/day.hpp"

#include <algorithm>

#include "ruta/problem/journey.hpp"

namespace ruta {

Day::Call Day::Call::start(const Instance& instance, int kind) {
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  Call call{.opens = std::max(vehicle.terms.shift.opens, instance.problem().now.value_or(0)),
            .stop = vehicle.start};
  if (vehicle.start == anywhere) return call;
  const Stop& depot = instance.problem().stops[vehicle.start];
  call.service = depot.service;
  call.due = call.deadline = depot.window.closes;
  return call;
}

Day::Call Day::Call::visit(const Instance& instance, int kind, int from, int stop) {
  const Stop& it = instance.problem().stops[stop];
  return {.drive = Drive::of(instance, kind, from, stop),
          .service = instance.true_service(kind, from, stop),
          .opens = it.window.opens,
          .due = last_closing(it),
          .deadline = instance.deadline(stop),
          .late_cost = instance.late_cost(stop),
          .max_ride = instance.max_ride(stop),
          .with_windows = it.more_windows.empty() ? nullptr : &it,
          .stop = stop};
}

Day::Call Day::Call::end(const Instance& instance, int kind, int from) {
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  return {.drive = Drive::of(instance, kind, from, vehicle.end),
          .due = vehicle.terms.shift.closes,
          .deadline = vehicle.terms.shift.closes,
          .stop = vehicle.end,
          .is_last_chance = true};
}

Day::Day(const Instance& its_instance)
    : instance(its_instance),
      traffic(instance.problem()),
      is_balanced(instance.balances(Balance::Measure::duration)) {}

void Day::complete(int its_kind) {
  kind = its_kind;
  terms = &instance.fleet().kinds()[kind].terms;
  double driving = 0;
  double service = 0;
  bool limits_rides = false;
  for (const Call& call : calls) {
    driving += call.drive.time;
    service += call.service;
    limits_rides = limits_rides || call.max_ride != unlimited;
  }
  least_work = instance.least_congestion() * driving + service;
  rest = terms->rest ? &*terms->rest : nullptr;
  if (rest != nullptr && instance.problem().travel_times_from.empty()) {
    const double worst = std::ranges::max(traffic.periods(), {}, &Traffic::Period::factor).factor;
    if (worst * driving <= rest->after_driving) rest = nullptr;
  }
  if (instance.has_releases()) await_releases();
  resume();
  rides.clear();
  if (limits_rides) list_rides();
  if (std::ranges::any_of(*terms->breaks, [](const Break& it) { return !it.max_load.empty(); }))
    bar_breaks();
}

/// A route that does not begin with what its vehicle has done is timed as if that had not left.
void Day::resume() {
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  history = nullptr;
  done = 0;
  sets_off = 0;
  is_excused = false;
  if (!vehicle.underway || calls.size() < vehicle.locked.size() + 2 ||
      !std::ranges::equal(vehicle.locked, std::span(calls).subspan(1, vehicle.locked.size()), {},
                          {}, &Call::stop))
    return;
  history = instance.history(kind);
  done = static_cast<int>(vehicle.locked.size());
  is_excused = calls.size() == vehicle.locked.size() + 2;
  const double now = instance.problem().now.value_or(0);
  Call& next = calls[done + 1];
  const bool carries_on = next.stop == vehicle.underway->bound_for;
  sets_off = carries_on || next.stop == anywhere ? 0 : now + time_to_turn_back(now);
  if (carries_on)
    next.opens = std::max({next.opens, vehicle.underway->due_there, is_excused ? 0 : now});
}

/// Any other leg begins at the last stop, so a vehicle that has left it must first get back there.
double Day::time_to_turn_back(double now) const {
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  if (!vehicle.underway || !vehicle.underway->bound_for) return 0;
  const auto left = static_cast<double>(history->times.back().departure);
  const Drive drive = Drive::of(instance, kind, calls[done].stop, *vehicle.underway->bound_for);
  return std::max(0.0, std::min(now, traffic.arrival(drive, left)) - left);
}

void Day::await_releases() {
  Call* loading = calls.data();
  for (Call& call : std::span(calls).subspan(1, calls.size() - 2)) {
    const Stop& stop = instance.problem().stops[call.stop];
    if (stop.is_depot) loading = &call;
    loading->opens = std::max(loading->opens, stop.release);
  }
}

void Day::list_rides() {
  for (int index = done + 1; index < std::ssize(calls); ++index) {
    Call& alighting = calls[index];
    if (alighting.max_ride == unlimited || instance.is_pickup(alighting.stop)) continue;
    const int pickup = instance.partner(alighting.stop);
    int first = index - 1;
    while (first > 0 && calls[first].stop != pickup) --first;
    if (first == 0) continue;
    alighting.ride = static_cast<int>(rides.size());
    rides.push_back({first, index, alighting.max_ride});
    for (int call = first + 1; call <= index; ++call) calls[call].has_riders = true;
    // Boarding any sooner would only mean waiting on the way.
    Call& boarding = calls[first];
    const double useful = alighting.opens - alighting.max_ride - boarding.service;
    boarding.opens = std::max(boarding.opens, std::min(useful, boarding.deadline));
    boarding.is_last_chance = true;
  }
}

void Day::bar_breaks() {
  std::vector<int> stops(calls.size());
  std::ranges::transform(calls, stops.begin(), &Call::stop);
  for (const auto& [call, pause] : barred_breaks(instance, kind, stops)) {
    calls[call].barred |= std::uint64_t{1} << pause;
    calls[call - 1].is_last_chance = true;
  }
}

}  // namespace ruta
