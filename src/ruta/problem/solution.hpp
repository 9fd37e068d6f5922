#pragma once

#include <vector>

namespace ruta {

/// One vehicle's stops in order, as positions in Problem::stops. The depot is not listed.
using Route = std::vector<int>;
using Routes = std::vector<Route>;

}  // namespace ruta
