#pragma once

#include "search/twists.hpp"

namespace ruta::testing {

/// The depot is first, and two more, which no vehicle uses yet, are last.
inline Problem problem_with_depots(unsigned seed, int customers) {
  Problem problem = random_problem(seed, customers + 2, 4);
  for (const int depot : {0, customers + 1, customers + 2}) {
    problem.stops[depot].is_depot = true;
    problem.stops[depot].demand = {0};
  }
  return problem;
}

inline bool one_in(Random& random, int times) {
  return random.below(times) == 0;
}

inline double between(Random& random, int least, int most) {
  return least + random.below(most - least + 1);
}

inline int some_depot(const Problem& problem, Random& random) {
  const int from_last = random.below(3);
  return from_last == 0 ? 0 : static_cast<int>(problem.stops.size()) - from_last;
}

/// Gives the problem two or three rows of vehicles alike, unless it has some.
inline std::vector<Vehicle>& rows_of(Problem& problem, Random& random) {
  if (!problem.fleet.empty()) return problem.fleet;
  for (const char* id : {"van", "lorry", "bike"}) {
    const int count = random.below(3);
    problem.fleet.push_back({.id = id, .count = count > 0 ? std::optional(count) : std::nullopt});
  }
  problem.fleet.resize(2 + random.below(2));
  return problem.fleet;
}

/// Changes about two rows in three.
template <class Change>
void change_rows(Problem& problem, Random& random, const Change& change) {
  for (Vehicle& row : rows_of(problem, random)) {
    if (!one_in(random, 3)) change(row);
  }
}

/// Changes about one customer in so many.
template <class Change>
void change_customers(Problem& problem, Random& random, int times, const Change& change) {
  for (Stop& stop : problem.stops) {
    if (!stop.is_depot && one_in(random, times)) change(stop);
  }
}

/// Eighths of a capacity are exact, however large it is.
inline std::vector<double> eighths_of_capacity(const Problem& problem, double eighths) {
  std::vector<double> loads = problem.capacity;
  for (double& load : loads) load *= eighths / 8;
  return loads;
}

inline void add_capacities(Problem& it, Random& random) {
  change_rows(it, random, [&](Vehicle& row) {
    row.capacity = eighths_of_capacity(it, between(random, 2, 10));
  });
}

inline void add_costs(Problem& it, Random& random) {
  change_rows(it, random, [&](Vehicle& row) {
    row.fixed_cost = 20 * random.below(5);
    row.cost_per_distance = random.below(8) * 0.3;
  });
}

inline void add_wages(Problem& it, Random& random) {
  change_rows(it, random, [&](Vehicle& row) { row.cost_per_time = between(random, 1, 6) * 0.3; });
}

inline void add_speeds(Problem& it, Random& random) {
  change_rows(it, random, [&](Vehicle& row) {
    row.speed = one_in(random, 2) ? 0.5 : 1.7;
    row.shift.closes = between(random, 250, 600);
  });
}

inline void add_profiles(Problem& it, Random& random) {
  change_rows(it, random, [&](Vehicle& row) {
    row.profile = it.profiles.size();
    Profile& profile = it.profiles.emplace_back();
    if (!one_in(random, 3)) profile.distances = random_matrix(it, random);
    if (profile.distances.empty() || one_in(random, 2))
      profile.travel_times = random_matrix(it, random);
    for (double& cell : profile.distances) cell = one_in(random, 10) ? unlimited : cell;
  });
}

inline void add_own_limits(Problem& it, Random& random) {
  change_rows(it, random, [&](Vehicle& row) {
    if (one_in(random, 2)) row.max_distance = between(random, 100, 250);
    if (one_in(random, 2)) row.max_driving_time = between(random, 100, 250);
    if (one_in(random, 2)) row.max_stops = 1 + random.below(4);
  });
}

inline void add_skills(Problem& it, Random& random) {
  for (const char* skill : {"lift", "cold"}) {
    change_rows(it, random, [&](Vehicle& row) { row.skills.emplace_back(skill); });
    change_customers(it, random, 4, [&](Stop& stop) { stop.skills.emplace_back(skill); });
  }
}

inline void add_required_vehicles(Problem& it, Random& random) {
  const std::vector<Vehicle>& rows = rows_of(it, random);
  change_customers(it, random, 3, [&](Stop& stop) {
    const Vehicle& row = rows[random.below(static_cast<int>(rows.size()))];
    stop.vehicle = row.id + (row.count != 1 && one_in(random, 2) ? "-2" : "");
  });
  if (one_in(random, 3)) it.fleet[0].serves_only = some_customers(it, random, 4);
}

inline void add_depots(Problem& it, Random& random) {
  change_rows(it, random, [&](Vehicle& row) {
    if (!one_in(random, 4)) row.start = some_depot(it, random);
    if (one_in(random, 2)) row.end = some_depot(it, random);
    row.open_start = one_in(random, 5);
    row.open_end = one_in(random, 5);
  });
}

inline void add_loading(Problem& it, Random& random) {
  for (Stop& stop : it.stops) {
    if (!stop.is_depot) continue;
    stop.service = between(random, 0, 25);
    stop.window = {between(random, 0, 40), between(random, 250, 500)};
  }
}

inline void add_shifts(Problem& it, Random& random) {
  change_rows(it, random, [&](Vehicle& row) {
    row.shift = {between(random, 0, 80), between(random, 240, 400)};
  });
}

inline void add_durations(Problem& it, Random& random) {
  it.max_duration = between(random, 130, 280);
  if (one_in(random, 2)) return;
  change_rows(it, random, [&](Vehicle& row) { row.max_duration = between(random, 80, 280); });
}

inline std::vector<Break> random_breaks(Random& random) {
  std::vector<Break> breaks;
  for (const int earliest : {80, 150}) {
    const double opens = between(random, earliest, earliest + 40);
    if (one_in(random, 3)) continue;
    breaks.push_back({between(random, 5, 30), {opens, opens + between(random, 0, 12)}});
  }
  return breaks;
}

/// The depot closes, or a vehicle would leave once its breaks were past.
inline void add_breaks(Problem& it, Random& random) {
  it.breaks = random_breaks(random);
  it.stops[0].window.closes = between(random, 250, 400);
  if (one_in(random, 2)) return;
  change_rows(it, random, [&](Vehicle& row) { row.breaks = random_breaks(random); });
}

inline void add_several_windows(Problem& it, Random& random) {
  change_customers(it, random, 1, [&](Stop& stop) {
    double clock = 0;
    const auto next_window = [&] {
      const double opens = clock + between(random, 10, 90);
      return Window{opens, clock = opens + between(random, 0, 40)};
    };
    stop.window = next_window();
    for (int more = 1 + random.below(2); more > 0; --more)
      stop.more_windows.push_back(next_window());
    stop.service = between(random, 0, 15);
  });
}

inline void add_collections(Problem& it, Random& random) {
  it.collections = static_cast<Collections>(random.below(3));
  change_customers(it, random, 3, [&](Stop& stop) {
    stop.collect = eighths_of_capacity(it, between(random, 1, 5));
    if (one_in(random, 2)) stop.demand.assign(stop.demand.size(), 0);
  });
}

inline void add_releases(Problem& it, Random& random) {
  change_customers(it, random, 2, [&](Stop& stop) { stop.release = between(random, 1, 120); });
  it.stops[0].window.closes = between(random, 250, 400);
}

inline void add_prizes(Problem& it, Random& random) {
  change_customers(it, random, 2, [&](Stop& stop) { stop.prize = between(random, 1, 900) / 10; });
}

inline void add_groups(Problem& it, Random& random) {
  const Route members = some_customers(it, random, 2 + random.below(4));
  for (std::size_t index = 0; index < members.size(); ++index) {
    if (std::ranges::count(it.shipments, members[index], &Shipment::delivery) == 0)
      it.stops[members[index]].group = index < 3 ? "lockers" : "doors";
  }
}

/// Few and small vehicles, so that reloading is needed.
inline void add_reloads(Problem& it, Random& random) {
  it.reload = true;
  it.capacity = eighths_of_capacity(it, 4);
  if (!one_in(random, 3)) it.vehicles = 1 + random.below(2);
  // Beyond six customers, the oracle would take too long to try a reload in every gap.
  if (const auto customers = std::ranges::count(it.stops, false, &Stop::is_depot); customers > 6) {
    for (Vehicle& row : rows_of(it, random)) row.max_reloads = 9 - customers;
  }
  if (one_in(random, 2)) return;
  change_rows(it, random, [&](Vehicle& row) {
    if (one_in(random, 2)) row.reloads_at = {some_depot(it, random)};
    if (row.reloads_at > std::vector{0} && one_in(random, 3)) row.reloads_at->push_back(0);
    if (one_in(random, 2)) row.max_reloads = std::min(random.below(3), row.max_reloads.value_or(2));
  });
}

inline void allow_unserved(Problem& it, Random& random) {
  it.allow_unserved = true;
  if (!one_in(random, 3)) it.vehicles = 1 + random.below(2);
  change_customers(it, random, 3, [&](Stop& stop) { stop.priority = 1 + random.below(3); });
}

/// Locks the beginnings of a plan that keeps every limit, but is seldom the best.
inline void add_locks(Problem& it, Random& random) {
  Problem first = it;
  for (Stop& stop : first.stops) stop.prize *= 10;
  const std::optional<Optimum> plan =
      enumerate_optimum(first, false, [&](const Routes&) { return one_in(random, 4); });
  it.locked = plan ? plan->plan : Routes{some_customers(it, random, 1)};
  for (Route& route : it.locked) route.resize(std::min<std::size_t>(route.size(), random.below(4)));
  for (const Shipment& shipment : plan ? std::vector<Shipment>{} : it.shipments)
    std::erase(it.locked[0], shipment.delivery);
  while (!it.locked.empty() && it.locked.back().empty()) it.locked.pop_back();
}

inline bool has_shifts_to_time(const Problem& problem) {
  return problem.max_duration || !problem.breaks.empty() ||
         std::ranges::any_of(problem.fleet, [](const Vehicle& row) {
           return row.max_duration || row.breaks || row.cost_per_time > 0;
         });
}

/// The oracle times a shift by trying each whole start.
inline void make_times_whole(Problem& problem) {
  const auto round = [](std::vector<double>& matrix) {
    for (double& cell : matrix) cell = std::round(cell);
  };
  problem.rounding = Rounding::nearest;
  problem.speed = 1;
  round(problem.distances);
  round(problem.travel_times);
  for (Profile& profile : problem.profiles) {
    round(profile.distances);
    round(profile.travel_times);
  }
  for (Stop& stop : problem.stops) stop.service = std::round(stop.service);
  for (Vehicle& row : problem.fleet) {
    if (row.speed > 1) row.speed = 1;
  }
}

/// The same problem in another unit of time, unless its limit on length counts service.
inline Problem with_times_scaled(Problem problem, double factor) {
  if (problem.max_length != unlimited) return problem;
  const auto scale = [&](auto&... times) { ((times *= factor), ...); };
  const auto scale_breaks = [&](std::vector<Break>& breaks) {
    for (Break& pause : breaks) scale(pause.duration, pause.begins.opens, pause.begins.closes);
  };
  problem.speed /= factor;
  if (problem.max_duration) scale(*problem.max_duration);
  scale_breaks(problem.breaks);
  for (double& cell : problem.travel_times) scale(cell);
  for (Profile& profile : problem.profiles) {
    for (double& cell : profile.travel_times) scale(cell);
  }
  for (Stop& stop : problem.stops) {
    scale(stop.window.opens, stop.window.closes, stop.service, stop.release);
    for (Window& window : stop.more_windows) scale(window.opens, window.closes);
  }
  for (Vehicle& row : problem.fleet) {
    scale(row.shift.opens, row.shift.closes, row.max_driving_time);
    row.cost_per_time /= factor;
    if (row.speed) *row.speed /= factor;
    if (row.max_duration) scale(*row.max_duration);
    if (row.breaks) scale_breaks(*row.breaks);
  }
  return problem;
}

/// For a problem_with_depots(). Locks come last, since they follow from all the rest.
inline const std::array<Twist, 21> fleet_twists{{
    {"capacities", add_capacities},
    {"costs", add_costs},
    {"wages", add_wages},
    {"speeds", add_speeds},
    {"profiles", add_profiles},
    {"limits", add_own_limits},
    {"skills", add_skills},
    {"required", add_required_vehicles},
    {"depots", add_depots},
    {"loading", add_loading},
    {"shifts", add_shifts},
    {"durations", add_durations},
    {"breaks", add_breaks},
    {"slots", add_several_windows},
    {"collections", add_collections},
    {"releases", add_releases},
    {"prizes", add_prizes},
    {"groups", add_groups},
    {"reloads", add_reloads},
    {"unserved", allow_unserved},
    {"locks", add_locks},
}};

/// A problem with about a seventh of the plain twists, and a tenth to a third of the fleet's.
inline Mix random_fleet_mix(unsigned seed, int customers) {
  Random random(seed);
  Mix mix{problem_with_depots(seed, customers)};
  const auto add_some = [&](const auto& choices, int times) {
    for (const Twist& twist : choices) {
      if (!one_in(random, times)) continue;
      twist.add(mix.problem, random);
      mix.names += twist.name + std::string(" ");
      if (has_shifts_to_time(mix.problem)) make_times_whole(mix.problem);
    }
  };
  add_some(twists, 7);
  for (Stop& stop : mix.problem.stops) {
    if (!stop.is_depot) continue;
    stop.demand.assign(stop.demand.size(), 0);
    stop.window = mix.problem.stops[0].window;
  }
  add_some(fleet_twists, 3 + random.below(8));
  return mix;
}

}  // namespace ruta::testing
