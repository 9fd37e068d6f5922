#pragma once

#include "ruta/models/branchers.hpp"
#include "ruta/models/capacity_model.hpp"
#include "ruta/models/conditions.hpp"

namespace ruta::models {

/// Branch and bound: see CapacityModel::reallocate().
std::optional<Routes> search_region(const Region& region, const Requirements& requirements,
                                    const ModelOptions& options, const NamedBrancher& brancher,
                                    const Effort& effort, Statistics& statistics);

}  // namespace ruta::models
