#pragma once

#include <string>

#include "ruta/models/fleet_search.hpp"

namespace ruta::models {

/// Names a few requirements that cannot hold together, given that all of them cannot on this
/// fleet. None of those named can be spared, unless the effort ran out in showing so.
std::string explain_conflict(const FleetSearch& search, const Requirements& requirements,
                             int vehicles, const Effort& effort);

}  // namespace ruta::models
