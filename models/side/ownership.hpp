#pragma once

#include "ruta/models/side/side_root.hpp"

namespace ruta::models {

/// By stop: the constraint's own variables that small propagators tie to this stop and to no other,
/// as the compartment that an order goes into. It only suggests what to search together.
std::vector<OwnVariables> variables_by_stop(const SideRoot& root);

}  // namespace ruta::models
