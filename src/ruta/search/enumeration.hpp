#pragma once

#include <optional>

#include "ruta/models/capacity_model.hpp"
#include "ruta/search/run.hpp"
#include "ruta/search/vehicle_route.hpp"

namespace ruta {

/// The best solution of a problem of a few customers, found by putting every route that could be
/// part of it to the checker. Where legs are closed or shortcuts, or a plug-in says only yes or no,
/// no slope leads a local search there. Nothing if there is none, or the problem is too large; if
/// the run's time ends first, or reloads make the routes too many, the best found so far.
std::optional<VehicleRoutes> enumerate(Run& run, CapacityModel& model);

}  // namespace ruta
