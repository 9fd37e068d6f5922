#pragma once

#include "ruta/evaluation/network/network.hpp"
#include "ruta/search/fast/strategy/worker.hpp"

namespace ruta {

/// A draft, by whichever method suits the problem. It may break limits and leave out any stops.
Routes first_routes(Worker& worker);

/// For the network on which a draft is completed: only what the time that is left can pay for.
NetworkScope scope_of_start(const Run& run, const VehicleRoutes& draft);

}  // namespace ruta
