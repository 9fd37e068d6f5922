#include "ruta/problem/journey.hpp"

#include <algorithm>
#include <cmath>

#include "ruta/problem/tolerance.hpp"
#include "ruta/problem/walk/departure.hpp"

namespace ruta {
namespace {

/// The latest start has the benefit of the tolerance, which should not show in the times.
long double without_noise(const Timetable::Outcome& day) {
  const auto round = static_cast<double>(std::round(day.start * 1e6L) / 1e6L);
  return round <= day.start && day.start - round <= 4 * binary_noise * day.end ? round : day.start;
}

/// Of a route's calls and its vehicle's breaks. drives[index] is the time to calls[index].
Timetable timetable_of(const Instance& instance, int kind_index, std::span<const int> calls,
                       std::span<const double> drives) {
  Timetable timetable;
  const Problem& problem = instance.problem();
  const Fleet::Kind& kind = instance.fleet().kinds()[kind_index];
  const Window& shift = kind.terms.shift;
  const Stop* start = kind.start == anywhere ? nullptr : &problem.stops[kind.start];
  timetable.add_call(0, start != nullptr ? start->service : 0,
                     {shift.opens, start != nullptr ? start->window.closes : unlimited});
  int loading = 0;  // The call at which the goods for the next stops are loaded.
  for (std::size_t index = 1; index + 1 < calls.size(); ++index) {
    const Stop& stop = problem.stops[calls[index]];
    if (stop.is_depot) loading = timetable.calls();
    const double service = kind.terms.handling
                               ? instance.true_service(kind_index, calls[index - 1], calls[index])
                               : stop.service;
    timetable.add_call(drives[index], service, stop.window, stop.more_windows);
    if (stop.release > 0) timetable.delay(loading, stop.release);
  }
  timetable.add_call(drives.back(), 0, {0, shift.closes});
  for (const Break& pause : *kind.terms.breaks) timetable.add_break(pause);
  for (const auto& [call, pause] : barred_breaks(instance, kind_index, calls))
    timetable.bar_break(call, pause);
  return timetable;
}

}  // namespace

Journey::Journey(const Instance& instance, std::span<const int> route, int kind)
    : vehicle(instance.fleet().kinds()[kind]), calls{vehicle.start}, driven{0}, shown{0} {
  calls.insert(calls.end(), route.begin(), route.end());
  calls.push_back(vehicle.end);
  std::vector<double> drives{0};
  for (std::size_t next = 1; next < calls.size(); ++next) {
    const Leg leg = instance.true_leg(kind, calls[next - 1], calls[next]);
    has_closed_leg = has_closed_leg || leg.distance == unlimited;
    driven.push_back(driven.back() + leg.distance);
    shown.push_back(shown.back() + (vehicle.terms.odometer ? instance.shown_distance(
                                                                 kind, calls[next - 1], calls[next])
                                                           : leg.distance));
    drives.push_back(leg.time);
    driving_time += leg.time;
  }
  if (vehicle.terms.cost_per_service > 0) service_time = service_along(instance, kind, calls);
  for (const int stop : instance.problem().change_cost > 0 ? route : std::span<const int>{}) {
    if (instance.fleet().is_change(kind, instance.problem().stops[stop]))
      change_cost += instance.problem().change_cost;
  }
  times.resize(calls.size());
  lateness.resize(calls.size());
  if (has_closed_leg) return;

  if (instance.is_walked()) {
    walk(instance, kind);
    return;
  }
  Timetable clock = timetable_of(instance, kind, calls, drives);
  day = clock.solve(vehicle.terms.max_duration.value_or(unlimited) * (1 + 1e-13L),
                    vehicle.terms.cost_per_time > 0 || vehicle.terms.overtime_cost > 0 ||
                        instance.balances(Balance::Measure::duration));
  clock.spell_out(is_late() ? vehicle.terms.shift.opens : without_noise(day), times, pauses);
}

void Journey::walk(const Instance& instance, int kind) {
  Day layout(instance);
  layout.calls.push_back(Day::Call::start(instance, kind));
  for (std::size_t next = 1; next + 1 < calls.size(); ++next)
    layout.calls.push_back(Day::Call::visit(instance, kind, calls[next - 1], calls[next]));
  layout.calls.push_back(Day::Call::end(instance, kind, calls[calls.size() - 2]));
  layout.complete(kind);
  DepartureSearch search(layout);
  const DayOutcome best = search.thoroughly();
  search.spell_out(best, times, pauses);
  day = {best.warp, best.start, best.end};
  driving_time = best.driving;
  is_excused = layout.is_excused;
  for (std::size_t call = 1; call + 1 < calls.size(); ++call) {
    const auto begins = static_cast<double>(times[call].begins);
    if (!instance.is_customer(calls[call]) ||
        !PlainArithmetic::is_over(begins, layout.calls[call].due))
      continue;
    lateness[call] = begins - layout.calls[call].due;
    late_cost += lateness[call] * layout.calls[call].late_cost;
  }
}

std::optional<double> Journey::ride_to(const Instance& instance, std::size_t call) const {
  const int stop = calls[call];
  if (instance.max_ride(stop) == unlimited || instance.is_pickup(stop)) return std::nullopt;
  for (std::size_t earlier = call; earlier-- > 1;) {
    if (calls[earlier] != instance.partner(stop)) continue;
    // A vehicle under way may have been held there for longer than the service.
    const double service =
        instance.true_service(static_cast<int>(&vehicle - instance.fleet().kinds().data()),
                              calls[earlier - 1], calls[earlier]);
    return static_cast<double>(times[call].begins -
                               std::min(times[earlier].departure, times[earlier].begins + service));
  }
  return std::nullopt;
}

CostParts Journey::costs() const {
  if (has_closed_leg) return {.distance = unlimited, .total = unlimited};
  const Vehicle& terms = vehicle.terms;
  const long double duration = times.back().departure - times.front().begins;
  const double overtime = overtime_in(terms, static_cast<double>(duration));
  const long double for_distance = terms.cost_per_distance * driven.back();
  const long double for_time = terms.cost_per_time * (duration - overtime);
  const long double for_service = terms.cost_per_service * service_time;
  const double for_overtime = terms.overtime_cost.value_or(0) * overtime;
  return {.distance = static_cast<double>(for_distance),
          .fixed = terms.fixed_cost,
          .time = static_cast<double>(for_time + for_service),
          .overtime = for_overtime,
          .late = static_cast<double>(late_cost),
          .changes = change_cost,
          .total = static_cast<double>(terms.fixed_cost + for_distance + for_time + for_service +
                                       for_overtime + late_cost + change_cost)};
}

double service_along(const Instance& instance, int kind, std::span<const int> calls) {
  double service = 0;
  for (std::size_t call = 1; call < calls.size(); ++call) {
    if (instance.is_customer(calls[call]))
      service += instance.true_service(kind, calls[call - 1], calls[call]);
  }
  return service;
}

std::vector<std::pair<int, int>> barred_breaks(const Instance& instance, int kind,
                                               std::span<const int> calls) {
  const std::vector<Break>& breaks = *instance.fleet().kinds()[kind].terms.breaks;
  std::vector<std::vector<double>> loads;
  std::vector<std::pair<int, int>> barred;
  for (int pause = 0; pause < std::ssize(breaks); ++pause) {
    const std::vector<double>& most = breaks[pause].max_load;
    if (most.empty()) continue;
    if (loads.empty()) loads = loads_along(instance, calls);
    for (int call = 1; call < std::ssize(calls); ++call) {
      const auto fits = [](double load, double limit) { return !exceeds(load, limit); };
      if (!std::ranges::equal(loads[call - 1], most, fits)) barred.emplace_back(call, pause);
    }
  }
  return barred;
}

std::vector<std::vector<double>> loads_along(const Instance& instance, std::span<const int> calls,
                                             const RouteAmounts& amounts) {
  const std::vector<Stop>& stops = instance.problem().stops;
  const auto is_customer = [&](std::size_t call) {
    return calls[call] != anywhere && !stops[calls[call]].is_depot;
  };
  std::vector<std::vector<double>> loads(calls.size(), std::vector<double>(instance.dimensions()));
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    // Of an order that may be split, the call has the stated amount in place of the whole.
    const auto part = [&](std::size_t call, double whole) {
      if (amounts.empty() || whole == 0 || instance.units(calls[call]) == 1) return whole;
      return std::copysign(amounts[call - 1][dimension], whole);
    };
    // Deliveries are summed backwards, so that the vehicle ends with exactly nothing.
    std::vector<long double> to_deliver(calls.size() + 1);
    for (std::size_t call = calls.size(); call-- > 0;) {
      if (is_customer(call))
        to_deliver[call] = to_deliver[call + 1] + part(call, stops[calls[call]].demand[dimension]);
    }
    long double collected = 0;
    long double shipped = 0;
    int on_board = 0;  // Shipments.
    for (std::size_t call = 0; call < calls.size(); ++call) {
      if (is_customer(call)) {
        const int stop = calls[call];
        if (!stops[stop].collect.empty()) collected += part(call, stops[stop].collect[dimension]);
        if (instance.partner(stop) >= 0) on_board += instance.is_pickup(stop) ? 1 : -1;
        shipped = on_board == 0 ? 0 : shipped + part(call, instance.true_shipped(stop, dimension));
      } else {
        collected = 0;
      }
      loads[call][dimension] = static_cast<double>(to_deliver[call + 1] + collected + shipped);
    }
  }
  return loads;
}

}  // namespace ruta
