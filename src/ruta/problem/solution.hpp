#pragma once

#include <algorithm>
#include <vector>

namespace ruta {

/// One vehicle's stops in order, as positions in Problem::stops. Its start and its end are
/// not listed; a depot among them is a reload.
using Route = std::vector<int>;
/// Where vehicles are told apart (Fleet::is_numbered()), route k is vehicle k's and may be empty.
using Routes = std::vector<Route>;

/// What each of a route's stops gets, by load dimension; for a collection or a shipment, what is
/// taken. Empty means that every order is whole.
using RouteAmounts = std::vector<std::vector<double>>;
/// By route, where orders are split. It may end early.
using Amounts = std::vector<RouteAmounts>;

inline const RouteAmounts& amounts_on(const Amounts& amounts, std::size_t route) {
  static const RouteAmounts whole;
  return route < amounts.size() ? amounts[route] : whole;
}

inline int routes_in_use(const Routes& routes) {
  return static_cast<int>(std::ssize(routes) - std::ranges::count(routes, Route{}));
}

}  // namespace ruta
