#pragma once

#include <algorithm>
#include <vector>

namespace ruta {

/// One vehicle's stops in order, as positions in Problem::stops. Its start and its end are
/// not listed; a depot among them is a reload.
using Route = std::vector<int>;
/// Where vehicles are told apart (Fleet::is_numbered()), route k is vehicle k's and may be empty.
using Routes = std::vector<Route>;

inline int routes_in_use(const Routes& routes) {
  return static_cast<int>(std::ssize(routes) - std::ranges::count(routes, Route{}));
}

}  // namespace ruta
