#pragma once

#include <memory>
#include <tuple>
#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/search/paper/set_memo.hpp"

namespace ruta::paper {

/// What the search minimises, the first member first. For the paper's problem only length varies.
struct Price {
  Cost excess = 0;   ///< Over the limit on a route's length.
  int vehicles = 0;  ///< Counted only when the fewest are wanted.
  Cost length = 0;

  friend bool operator<(const Price& a, const Price& b) {
    return std::tie(a.excess, a.vehicles, a.length) < std::tie(b.excess, b.vehicles, b.length);
  }
  friend Price operator+(const Price& a, const Price& b) {
    return {a.excess + b.excess, a.vehicles + b.vehicles, a.length + b.length};
  }
  friend Price operator-(const Price& a, const Price& b) {
    return {a.excess - b.excess, a.vehicles - b.vehicles, a.length - b.length};
  }
};

/// A set of stops in the order that Lagrangean relaxation gives it.
struct OrderedRoute {
  SetKey key = 0;
  Route stops;
  std::vector<double> multipliers;  ///< One for each stop.
  Time service = 0;                 ///< As much of it as counts toward the limit on length.
  Price price;
};

/// A solution. Its routes are sorted by key, so the same allocation always makes the same plan.
/// One of them is empty while the fleet has a vehicle to spare.
struct Plan {
  std::vector<std::shared_ptr<const OrderedRoute>> routes;
  int fleet = 0;

  [[nodiscard]] int size() const { return static_cast<int>(routes.size()); }
  [[nodiscard]] int vehicles() const { return size() - (routes.front()->stops.empty() ? 1 : 0); }

  [[nodiscard]] Price price() const {
    Price total;
    for (const auto& route : routes) total = total + route->price;
    return total;
  }

  [[nodiscard]] Routes stops() const {
    Routes all;
    all.reserve(routes.size());
    for (const auto& route : routes) all.push_back(route->stops);
    return all;
  }
};

}  // namespace ruta::paper
