#pragma once

#include "search/fleet_twists.hpp"

namespace ruta::testing {

/// Small enough to enumerate. Time is paid, and most have breaks, shifts and vehicles that differ.
/// Some have shipments, or four customers at one place.
inline Problem random_paid_day(unsigned seed) {
  Problem problem = problem_with_depots(seed, 6);
  Random random(seed);
  add_wages(problem, random);
  for (const auto add :
       {add_breaks, add_breaks, add_capacities, add_costs, add_shifts, add_durations}) {
    if (!one_in(random, 3)) add(problem, random);
  }
  for (const auto add : {add_windows, add_shipments, add_collections, add_loading}) {
    if (one_in(random, 3)) add(problem, random);
  }
  std::vector<Stop*> customers;
  for (Stop& stop : std::span(problem.stops).subspan(1)) {
    if (!stop.is_depot) customers.push_back(&stop);
  }
  for (std::size_t index = 1; index < 4 && seed % 3 == 0; ++index) {
    customers[index]->location = customers[0]->location;
    customers[index]->service = customers[0]->service;
  }
  make_times_whole(problem);
  return problem;
}

}  // namespace ruta::testing
