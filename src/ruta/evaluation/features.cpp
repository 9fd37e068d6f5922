#include "ruta/evaluation/features.hpp"

#include <algorithm>

namespace ruta {
namespace {

// The bindings below name every member, so that a new one does not compile until it is sorted here.

Features features_of(const Stop& stop) {
  const auto& [id, location, demand, window, service, is_depot, more_windows, collect, release,
               prize, priority, skills, vehicle, group, details, site, data, late_cost, max_late,
               max_ride, split, after, usual_vehicle] = stop;
  Features found;
  found.add(Feature::several_windows, !more_windows.empty());
  found.add(Feature::collections, !collect.empty());
  found.add(Feature::releases, release > 0);
  found.add(Feature::prizes, prize > 0);
  found.add(Feature::alternatives, !group.empty());
  found.add(Feature::precedences, after.has_value());
  return found;
}

Features features_of(const Vehicle& terms) {
  const auto& [id, count, capacity, start, end, open_start, open_end, shift, max_duration, breaks,
               max_distance, max_driving_time, max_stops, fixed_cost, cost_per_distance,
               cost_per_time, speed, profile, skills, serves_only, reloads_at, max_reloads, source,
               handling, cost_per_service, odometer, max_odometer, data, overtime_after,
               overtime_cost, rest, return_empty, is_available, at, details] = terms;
  const auto limits_load = [](const Break& pause) { return !pause.max_load.empty(); };
  Features found;
  found.add(Feature::max_duration, max_duration.has_value());
  found.add(Feature::breaks, !breaks->empty());
  found.add(Feature::break_loads, std::ranges::any_of(*breaks, limits_load));
  found.add(Feature::max_distance, max_distance != unlimited);
  found.add(Feature::max_driving_time, max_driving_time != unlimited);
  found.add(Feature::max_stops, max_stops.has_value());
  found.add(Feature::fixed_costs, fixed_cost != 0);
  found.add(Feature::distance_rates, cost_per_distance != 1);
  found.add(Feature::wages, cost_per_time > 0);
  found.add(Feature::own_speeds, speed.has_value());
  found.add(Feature::profiles, profile.has_value());
  found.add(Feature::reloads, !reloads_at->empty());
  found.add(Feature::handling, handling.has_value());
  found.add(Feature::service_costs, cost_per_service > 0);
  found.add(Feature::max_odometer, max_odometer != unlimited);
  found.add(Feature::overtime, overtime_after.has_value());
  found.add(Feature::rests, rest.has_value());
  return found;
}

Features features_of(const Problem& problem) {
  const auto& [name, stops, depot, metric, rounding, geographic, distances, travel_times, speed,
               clock_times, capacity, load_names, vehicles, max_length, max_stops, open_routes,
               shipments, rules, fleet, profiles, max_duration, breaks, reload, collections,
               allow_unserved, locked, distance_scale, torus_side, detail_names, distance_unit,
               time_unit, first_day, handlings, odometers, distinct_vehicles, late_cost, max_late,
               overtime_after, overtime_cost, traffic, travel_times_from, rest, max_ride, split,
               balance, change_cost, return_empty, now, underway] = problem;
  Features found;
  for (const Stop& stop : stops) found = found | features_of(stop);
  found.add(Feature::loads, !capacity.empty());
  found.add(Feature::max_length, max_length != unlimited);
  found.add(Feature::shipments, !shipments.empty());
  found.add(Feature::rules, !rules.empty());
  found.add(Feature::backhauls, collections != Collections::mixed);
  found.add(Feature::unserved, allow_unserved);
  found.add(Feature::locks, !locked.empty());
  found.add(Feature::traffic, !traffic.empty() || !travel_times_from.empty());
  found.add(Feature::balance, balance.has_value());
  found.add(Feature::balanced_hours, balance && balance->measure == Balance::Measure::duration);
  const auto has_usual = [](const Stop& stop) { return !stop.usual_vehicle.empty(); };
  found.add(Feature::change_costs, change_cost > 0 && std::ranges::any_of(stops, has_usual));
  return found;
}

}  // namespace

Features features_of(const Instance& instance, const Fleet::Kind& kind) {
  const int usual_end = instance.problem().open_routes ? anywhere : instance.depot();
  Features found = features_of(kind.terms);
  found.add(Feature::own_ends, kind.start != instance.depot() || kind.end != usual_end);
  found.add(Feature::empty_returns, must_unload_first(kind));
  found.add(Feature::underway, kind.underway.has_value());
  return found;
}

Features features_of(const Instance& instance) {
  Features found = features_of(instance.problem());
  for (const Fleet::Kind& kind : instance.fleet().kinds())
    found = found | features_of(instance, kind);
  found.add(Feature::windows, instance.has_windows());
  found.add(Feature::closed_legs, instance.has_closed_legs());
  found.add(Feature::kinds, instance.fleet().kinds().size() > 1);
  found.add(Feature::skills, instance.fleet().bars_any());
  found.add(Feature::splits, instance.has_splits());
  for (int stop = 0; instance.is_walked() && stop < instance.size(); ++stop) {
    const double closes = last_closing(instance.problem().stops[stop]);
    found.add(Feature::late_costs, !instance.is_done(stop) && instance.deadline(stop) > closes);
    found.add(Feature::rides, instance.max_ride(stop) != unlimited);
  }
  return found;
}

bool has_best_timetables(const Instance& instance) {
  using enum Feature;
  const Features features = features_of(instance);
  int meeting = 0;
  for (const Feature feature : {traffic, rests, rides, breaks})
    meeting += features.has(feature) ? 1 : 0;
  const auto rests_in_parts = [](const Fleet::Kind& kind) {
    return kind.terms.rest && kind.terms.rest->first_part > 0;
  };
  return meeting <= 1 && !(features.has(traffic) && features.has(max_driving_time)) &&
         std::ranges::none_of(instance.fleet().kinds(), rests_in_parts);
}

bool is_cheapest_order_best(const Instance& instance) {
  using enum Feature;
  if (instance.balance_weight() == 0 || !instance.balances(Balance::Measure::distance))
    return instance.balance_weight() == 0 || !instance.balances(Balance::Measure::duration);
  const auto pays_for_distance = [](const Fleet::Kind& kind) {
    return kind.terms.cost_per_distance > 0 && !kind.terms.odometer;
  };
  return !features_of(instance).has_any({wages, service_costs, overtime, late_costs}) &&
         std::ranges::all_of(instance.fleet().kinds(), pays_for_distance);
}

}  // namespace ruta
