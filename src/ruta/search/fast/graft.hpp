#pragma once

#include <vector>

#include "ruta/search/fast/workbench.hpp"

namespace ruta {

/// Makes the workbench's plan a child of two solutions: `stock`, with a few neighbouring routes of
/// `donor` in place of those most like them. It may have excess. Returns the nodes of the routes
/// that changed; none if the parents agree there or the rest of the nodes found no place.
std::vector<int> graft(Workbench& bench, const Routes& stock, const Routes& donor, int fleet,
                       double price);

}  // namespace ruta
