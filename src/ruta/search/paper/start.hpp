#pragma once

#include <optional>

#include "ruta/models/capacity_model.hpp"
#include "ruta/search/run.hpp"

namespace ruta::paper {

/// The user's starting plan, or else Gecode's allocation to the fewest vehicles (section 2.1).
/// Where there is none it throws InfeasibleError if that is proved, and else notes why in the run.
std::optional<Allocation> first_allocation(Run& run, CapacityModel& model);

}  // namespace ruta::paper
