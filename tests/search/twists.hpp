#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <ostream>
#include <string>

#include "ruta/search/random.hpp"
#include "support/oracles.hpp"

namespace ruta::testing {

/// Adds one kind of constraint to a problem of three customers or more.
struct Twist {
  const char* name;
  void (*add)(Problem&, Random&);
};

inline void PrintTo(const Twist& twist, std::ostream* out) {
  *out << twist.name;
}

inline Route some_customers(const Problem& problem, Random& random, std::size_t most) {
  Route customers(problem.stops.size() - 1);
  std::iota(customers.begin(), customers.end(), 1);
  std::erase_if(customers, [&](int stop) { return problem.stops[stop].is_depot; });
  random.shuffle(customers);
  customers.resize(std::min(most, customers.size()));
  return customers;
}

/// It is neither symmetric nor metric.
inline std::vector<double> random_matrix(const Problem& problem, Random& random) {
  std::vector<double> matrix(problem.stops.size() * problem.stops.size());
  for (double& cell : matrix) cell = (10 + random.below(940)) / 10.0;
  return matrix;
}

/// Gives so many in a hundred legs this length.
inline void spoil_legs(Problem& problem, Random& random, int percent, double length) {
  if (problem.metric != Metric::matrix) problem.distances = random_matrix(problem, random);
  problem.metric = Metric::matrix;
  for (double& cell : problem.distances) cell = random.below(100) < percent ? length : cell;
}

inline void add_windows(Problem& problem, Random& random) {
  for (Stop& stop : problem.stops) {
    const double opens = random.below(200);
    stop.window = {opens, opens + 50 + random.below(100)};
    stop.service = random.below(30) / 2.0;
  }
  problem.stops[0].window = {0, 500};
  problem.stops[0].service = 0;
}

inline void add_volume(Problem& problem, Random& random) {
  problem.capacity.push_back(2.5);
  for (Stop& stop : problem.stops) stop.demand.push_back(random.below(15) / 10.0);
  problem.stops[0].demand.back() = 0;
}

inline void add_shipments(Problem& problem, Random& random) {
  const Route ends = some_customers(problem, random, 4 + 2 * random.below(2));
  for (std::size_t first = 0; first + 1 < ends.size(); first += 2) {
    std::vector<double> amount(problem.capacity.size(), 1);
    amount[0] = 1 + random.below(12);
    problem.shipments.push_back({ends[first], ends[first + 1], amount});
    if (random.below(3) == 0) continue;  // This one keeps its demands from the depot too.
    for (const int end : {ends[first], ends[first + 1]})
      problem.stops[end].demand.assign(amount.size(), 0);
  }
}

inline void add_rules(Problem& problem, Random& random) {
  problem.rules = {{Rule::Kind::together, some_customers(problem, random, 2 + random.below(4) / 3)},
                   {Rule::Kind::apart, some_customers(problem, random, 2 + random.below(2))},
                   {Rule::Kind::at_most, some_customers(problem, random, 5), 2 + random.below(2)}};
}

/// Scales the first load, and every sum of it that fills a vehicle exactly.
inline void scale_loads(Problem& problem, double factor) {
  problem.capacity[0] *= factor;
  for (Stop& stop : problem.stops) stop.demand[0] *= factor;
  for (Shipment& shipment : problem.shipments) shipment.amount[0] *= factor;
}

inline const std::array<Twist, 18> twists{{
    {"capacity", [](Problem& it, Random& random) { it.capacity[0] += random.below(10); }},
    {"unrounded", [](Problem& it, Random&) { it.rounding = Rounding::exact; }},
    {"fleet", [](Problem& it, Random& random) { it.vehicles = 2 + random.below(2); }},
    {"open", [](Problem& it, Random&) { it.open_routes = true; }},
    {"stops", [](Problem& it, Random& random) { it.max_stops = 2 + random.below(3); }},
    {"length", [](Problem& it, Random& random) { it.max_length = 130 + random.below(120); }},
    {"oneway", [](Problem& it, Random& random) { spoil_legs(it, random, 0, 0); }},
    {"detours", [](Problem& it, Random& random) { spoil_legs(it, random, 30, 9999); }},
    {"outsized", [](Problem& it, Random& random) { spoil_legs(it, random, 10, 1e15); }},
    {"closed", [](Problem& it, Random& random) { spoil_legs(it, random, 35, unlimited); }},
    {"volume", add_volume},
    {"windows", add_windows},
    {"speed",
     [](Problem& it, Random& random) {
       add_windows(it, random);
       it.speed = 1.3;
     }},
    {"times",
     [](Problem& it, Random& random) {
       add_windows(it, random);
       it.travel_times = random_matrix(it, random);
       it.travel_times[random.below(static_cast<int>(it.travel_times.size()))] = unlimited;
     }},
    {"shipments", add_shipments},
    {"rules", add_rules},
    {"sevenths", [](Problem& it, Random&) { scale_loads(it, 1.0 / 7); }},
    {"heavy",
     [](Problem& it, Random& random) {
       it.capacity[0] = std::round(1e10 * it.capacity[0]) + 7;
       for (Stop& stop : it.stops) {
         if (stop.demand[0] > 0)
           stop.demand[0] = std::round(1e10 * stop.demand[0]) + random.below(5);
       }
       for (Shipment& shipment : it.shipments)
         shipment.amount[0] = std::round(1e10 * shipment.amount[0]);
     }},
}};

struct Mix {
  Problem problem;
  std::string names;
};

/// A problem with about a quarter of the twists.
inline Mix random_mix(unsigned seed, unsigned customers) {
  Random random(seed);
  Mix mix{random_problem(seed, static_cast<int>(customers), 4)};
  for (const Twist& twist : twists) {
    if (random.below(4) != 0) continue;
    twist.add(mix.problem, random);
    mix.names += twist.name + std::string(" ");
  }
  return mix;
}

}  // namespace ruta::testing
