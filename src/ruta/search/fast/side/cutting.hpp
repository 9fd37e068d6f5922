#pragma once

#include <optional>

#include "ruta/search/fast/strategy/worker.hpp"

namespace ruta {

/// Cuts each route that a side constraint or a limit refuses into the longest pieces that are
/// admitted, each on a vehicle of its own. It cuts further if the plan as a whole is then less far
/// from being admitted. Nothing if that makes no solution.
std::optional<VehicleRoutes> cut_until_admitted(Worker& worker, VehicleRoutes routes);

}  // namespace ruta
