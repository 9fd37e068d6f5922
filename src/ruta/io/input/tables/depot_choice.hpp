#pragma once

#include <vector>

#include "ruta/io/input/stop_ids.hpp"

namespace ruta::io {

/// The position of a table's main depot: the one that --depot names, the first by role, one named
/// so, the fleet's first, or the first row. Warns of a guess. `lines` says where each stop is.
int choose_depot(const Problem& problem, const std::vector<int>& fleet_places,
                 const ReadOptions& options, const Text& file,
                 const std::vector<std::size_t>& lines);

/// Warns of a stop that is named like a depot, but will be visited as a customer.
void warn_of_other_depots(const Problem& problem, const Text& file,
                          const std::vector<std::size_t>& lines);

}  // namespace ruta::io
