#pragma once

#include "ruta/models/side/side_root.hpp"

namespace ruta::models {

/// False if the constraint is seen to treat two vehicles of one kind differently. It compares their
/// domains, and renumbers some random solutions, so it may overlook a difference that seldom shows.
bool is_symmetric(const SideRoot& root);

}  // namespace ruta::models
