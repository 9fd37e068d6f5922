#pragma once

#include <span>
#include <string>
#include <vector>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// What happens at one stop, in the user's units.
struct Visit {
  int stop = 0;
  double distance = 0;  ///< Driven so far.
  double arrival = 0;
  double wait = 0;
  double departure = 0;
  std::vector<double> load;  ///< On board when leaving, by dimension.
};

/// The route's visits: the depot, each stop, and the depot again unless routes are open.
std::vector<Visit> itinerary(const Instance& instance, std::span<const int> route);

/// The most that the vehicle has on board, by dimension, in the user's units.
std::vector<double> peak_load(const Instance& instance, std::span<const int> route);

/// One sentence for each limit that the route breaks by itself: load, closed legs, length, stops,
/// windows and precedence. Works from the unscaled problem, so it also checks the scaling.
std::vector<std::string> route_violations(const Instance& instance, std::span<const int> route);

/// The rules that these routes break. A stop on no route breaks none.
std::vector<const Rule*> broken_rules(const Instance& instance, const Routes& routes);

/// One sentence for each violation of the whole problem; none if the routes are a solution.
std::vector<std::string> violations(const Instance& instance, const Routes& routes);

}  // namespace ruta
