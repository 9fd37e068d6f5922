#pragma once

#include <optional>
#include <vector>

#include "ruta/models/conditions.hpp"

namespace ruta::models {

/// A kind of vehicle for each group of stops, such that no kind is used more often than it exists.
/// Empty groups get kind 0, which does not count. Nothing if there is no such choice.
std::optional<std::vector<int>> match_vehicles(const Requirements& requirements,
                                               const Routes& groups);

}  // namespace ruta::models
