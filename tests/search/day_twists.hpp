#pragma once

#include "search/fleet_twists.hpp"

namespace ruta::testing {

inline void add_tight_windows(Problem& it, Random& random) {
  change_customers(it, random, 1, [&](Stop& stop) {
    if (stop.window != Window{}) return;
    stop.window.opens = between(random, 0, 150);
    stop.window.closes = stop.window.opens + between(random, 10, 70);
  });
}

inline void add_lateness(Problem& it, Random& random) {
  add_tight_windows(it, random);
  if (!one_in(random, 4)) it.late_cost = between(random, 1, 30) / 10;
  if (!it.late_cost || one_in(random, 3)) it.max_late = between(random, 10, 80);
  change_customers(it, random, 4, [&](Stop& stop) { stop.late_cost = between(random, 0, 50); });
  change_customers(it, random, 6, [&](Stop& stop) { stop.max_late = between(random, 0, 20); });
}

inline void add_overtime(Problem& it, Random& random) {
  it.overtime_after = between(random, 60, 200);
  it.overtime_cost = between(random, 0, 40) / 10;
  if (one_in(random, 2)) return;
  change_rows(it, random, [&](Vehicle& row) {
    row.cost_per_time = between(random, 0, 10) / 10;
    row.overtime_after = between(random, 60, 200);
  });
}

inline void add_traffic(Problem& it, Random& random) {
  it.traffic = {
      {{between(random, 0, 40), between(random, 50, 110)}, between(random, 5, 25) / 10},
      {{between(random, 120, 160), between(random, 170, 260)}, between(random, 12, 20) / 10}};
  it.stops[0].window.closes = std::min(it.stops[0].window.closes, between(random, 300, 500));
  if (one_in(random, 2)) add_wages(it, random);
}

inline void add_timed_matrices(Problem& it, Random& random) {
  it.travel_times.clear();
  for (const double from : {0.0, between(random, 30, 90), between(random, 100, 200)})
    it.travel_times_from.push_back({from, random_matrix(it, random)});
  if (one_in(random, 2)) add_tight_windows(it, random);
  if (one_in(random, 2)) add_wages(it, random);
}

inline void add_rests(Problem& it, Random& random) {
  it.rest = {between(random, 20, 45), between(random, 50, 150), one_in(random, 2) ? 15.0 : 0};
  if (one_in(random, 2)) it.max_duration = between(random, 200, 330);
  if (one_in(random, 2)) add_wages(it, random);
}

inline void add_rides(Problem& it, Random& random) {
  if (it.shipments.empty()) add_shipments(it, random);
  for (const Shipment& shipment : it.shipments) it.stops[shipment.delivery].group.clear();
  it.max_ride = between(random, 70, 140);
  if (one_in(random, 2)) it.stops[it.shipments[0].pickup].max_ride = between(random, 60, 200);
}

/// Its stops are in no shipment or group, so that there is no contradiction.
inline void add_precedences(Problem& it, Random& random) {
  Route line = some_customers(it, random, 3 + random.below(2));
  std::erase_if(line, [&](int stop) {
    return !it.stops[stop].group.empty() ||
           std::ranges::count(it.shipments, stop, &Shipment::pickup) > 0;
  });
  for (int index = 1; index < std::ssize(line); ++index)
    it.stops[line[index]].after = line[random.below(index)];
}

inline void add_empty_returns(Problem& it, Random& random) {
  change_customers(it, random, 2, [&](Stop& stop) {
    stop.collect = eighths_of_capacity(it, between(random, 1, 4));
  });
  change_rows(it, random, [&](Vehicle& row) {
    row.reloads_at = {some_depot(it, random)};
    row.max_reloads = 1 + random.below(2);
    row.return_empty = true;
  });
}

inline void add_balance(Problem& it, Random& random) {
  it.balance = {static_cast<Balance::Measure>(random.below(4))};
  if (one_in(random, 3)) return;
  it.balance->weight =
      between(random, 1, 30) * (it.balance->measure < Balance::Measure::stops ? 0.2 : 3);
}

inline void add_usual_vehicles(Problem& it, Random& random) {
  const std::vector<Vehicle>& rows = rows_of(it, random);
  it.change_cost = between(random, 5, 60);
  change_customers(it, random, 1, [&](Stop& stop) {
    const Vehicle& row = rows[random.below(static_cast<int>(rows.size()))];
    stop.usual_vehicle = row.id + (row.count != 1 && one_in(random, 2) ? "-2" : "");
  });
}

/// For a problem_with_depots().
inline const std::array<Twist, 10> day_twists{{
    {"lateness", add_lateness},
    {"overtime", add_overtime},
    {"traffic", add_traffic},
    {"matrices", add_timed_matrices},
    {"rests", add_rests},
    {"rides", add_rides},
    {"precedences", add_precedences},
    {"returns", add_empty_returns},
    {"balance", add_balance},
    {"usual", add_usual_vehicles},
}};

/// A problem with a few of the other twists, and about a quarter of these.
inline Mix random_day_mix(unsigned seed, int customers) {
  Random random(seed);
  Mix mix{problem_with_depots(seed, customers)};
  const auto add_some = [&](std::span<const Twist> choices, int times) {
    for (const Twist& twist : choices) {
      if (!one_in(random, times)) continue;
      twist.add(mix.problem, random);
      mix.names += twist.name + std::string(" ");
    }
  };
  add_some(std::span(twists).first(twists.size() - 1), 14);
  for (Stop& stop : mix.problem.stops) {
    if (!stop.is_depot) continue;
    stop.demand.assign(stop.demand.size(), 0);
    stop.window = mix.problem.stops[0].window;
  }
  add_some(std::span(fleet_twists).first(fleet_twists.size() - 1), 9);
  add_some(day_twists, 3 + random.below(3));
  return mix;
}

}  // namespace ruta::testing
