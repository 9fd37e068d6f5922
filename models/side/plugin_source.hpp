#pragma once

#include "ruta/models/model_options.hpp"
#include "ruta/models/plugin_loader.hpp"
#include "ruta/models/side/side_root.hpp"

namespace ruta::models {

/// The constraint must outlive it.
std::unique_ptr<SideSource> plugin_source(const Instance& instance, const Extension& constraint,
                                          const ModelOptions& options);

}  // namespace ruta::models
