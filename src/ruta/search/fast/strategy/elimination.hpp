#pragma once

#include <vector>

#include "ruta/search/fast/strategy/workspace.hpp"

namespace ruta {

/// When to give up: after this many shakes, or at this fraction of the run.
struct Patience {
  std::int64_t shakes = no_limit;
  double until = 1;
};

/// Whether an allocation that Gecode admits is likely to have no feasible order.
bool order_matters(const Instance& instance);

/// Shakes a feasible plan, never allowing excess, until the `absent` nodes are served too. It may
/// trade one absent node for others, and prefers to serve those that have been absent longest.
/// A pickup stands for its shipment, and any member for its group. Returns whether it succeeded; if
/// not, `absent` is what is left. Plug-ins are not asked.
bool serve_absent(Workspace& space, std::vector<int>& absent, const Patience& patience);

/// Dissolves the shortest route that is not locked, appends its tasks' nodes, and limits the
/// fleet to the routes left. False if there is none.
bool withdraw_vehicle(Plan& plan, std::vector<int>& absent);

}  // namespace ruta
