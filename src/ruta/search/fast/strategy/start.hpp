#pragma once

#include <optional>

#include "ruta/search/fast/strategy/elimination.hpp"

namespace ruta {

/// A first solution: the user's plan, repaired, or else savings or insertion routes fitted to the
/// fleet and the rules. If a first attempt fails it takes `fallback`. If there is none it notes
/// what was in the way. Throws InfeasibleError on Gecode's proof.
std::optional<VehicleRoutes> find_start(Worker& worker,
                                        const std::optional<VehicleRoutes>& fallback = {});

/// " without breaking capacity or time windows", or nothing.
std::string limits_in_force(Worker& worker);

/// The shakes that reinsertion gets before other means are tried.
std::int64_t first_patience(const Instance& instance);

/// Places the absent nodes at a penalty, lets Gecode meet the plug-ins' constraints, and anneals
/// until no limit is broken. This finds stops that fit only together, as where a detour is shorter
/// than the direct leg. The result is in stops.
std::optional<VehicleRoutes> repair(Workspace& space, const std::vector<int>& absent,
                                    Patience patience);

/// Gecode's groups as routes in a plausible order, without the stops that do not fit it.
VehicleRoutes routes_of(const Instance& instance, const Allocation& allocation);

}  // namespace ruta
