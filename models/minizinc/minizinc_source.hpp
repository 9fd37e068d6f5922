#pragma once

#include <functional>

#include "ruta/models/model_options.hpp"
#include "ruta/models/side/side_root.hpp"

namespace ruta::models {

/// `should_stop` ends a flattening with an InputError.
std::unique_ptr<SideSource> minizinc_source(const Instance& instance, const std::string& file,
                                            const ModelOptions& options,
                                            const std::function<bool()>& should_stop);

}  // namespace ruta::models
