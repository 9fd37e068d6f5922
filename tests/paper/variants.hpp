#pragma once

#include <ostream>
#include <random>
#include <vector>

#include "ruta/problem/problem.hpp"
#include "support/oracles.hpp"

namespace ruta::testing {

/// One kind of constraint or distance that the paper preset honours.
struct Variant {
  const char* name;
  void (*apply)(Problem& problem, std::mt19937& random);

  /// Takes six customers or more.
  [[nodiscard]] Problem problem(unsigned seed, int customers, int stops_per_route) const {
    Problem made = random_problem(seed, customers, stops_per_route);
    std::mt19937 random(seed);
    apply(made, random);
    return made;
  }

  friend std::ostream& operator<<(std::ostream& out, const Variant& variant) {
    return out << variant.name;
  }
};

inline const std::vector<Variant> variants{
    {"Plain", [](Problem&, std::mt19937&) {}},
    {"Ties",
     [](Problem& problem, std::mt19937& random) {
       problem.rounding = Rounding::nearest;
       for (Stop& stop : problem.stops) {
         stop.location = {static_cast<double>(random() % 5), static_cast<double>(random() % 5)};
       }
     }},
    {"Open", [](Problem& problem, std::mt19937&) { problem.open_routes = true; }},
    {"OneWay",
     [](Problem& problem, std::mt19937& random) {
       problem.metric = Metric::matrix;
       problem.distances.resize(problem.stops.size() * problem.stops.size());
       for (double& distance : problem.distances) distance = static_cast<double>(random() % 100);
     }},
    {"TwoLoadsAndMostStops",
     [](Problem& problem, std::mt19937& random) {
       problem.max_stops = 4;
       problem.capacity.push_back(9);
       for (Stop& stop : problem.stops) {
         if (&stop == problem.stops.data()) {
           stop.demand.clear();
         } else {
           stop.demand.push_back(static_cast<double>(random() % 5));
         }
       }
     }},
    {"MaxLength",
     [](Problem& problem, std::mt19937&) {
       problem.max_length = 290;
       for (std::size_t i = 1; i < problem.stops.size(); ++i) problem.stops[i].service = 25;
     }},
    {"Rules", [](Problem& problem, std::mt19937&) {
       for (const int stop : {1, 2, 3}) problem.stops[stop].demand = {2};
       problem.rules = {{.kind = Rule::Kind::together, .stops = {1, 2}},
                        {.kind = Rule::Kind::together, .stops = {2, 3}},
                        {.kind = Rule::Kind::apart, .stops = {3, 4}},
                        {.kind = Rule::Kind::at_most, .stops = {4, 5, 6}, .limit = 2}};
     }}};

}  // namespace ruta::testing
