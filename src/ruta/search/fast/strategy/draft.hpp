#pragma once

#include "ruta/search/run.hpp"

namespace ruta {

/// Routes that are each feasible, and the customers on none of them.
struct Draft {
  Routes routes;
  Route absent;
};

/// Keeps as much of any routes as it can. It drops what is no customer, visits after the first,
/// and stops that break a route's limit or a rule. The size of the fleet is not looked at.
Draft feasible_part(const Instance& instance, const Routes& routes);

/// Tells the user what had to change in their starting plan, if anything did.
void note_repairs(Run& run, const Routes& given, const Routes& repaired);

}  // namespace ruta
