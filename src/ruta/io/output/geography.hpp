#pragma once

#include <cmath>

#include "ruta/problem/problem.hpp"

namespace ruta::io {

inline bool is_on_earth(const Problem& problem) {
  return problem.geographic || problem.metric == Metric::great_circle ||
         problem.metric == Metric::geo;
}

/// The stop's location with x eastward and y northward; on Earth, in decimal degrees.
inline Point map_position(const Problem& problem, int stop) {
  const Point at = problem.stops[stop].location.value();
  if (problem.metric != Metric::geo) return at;
  const auto decimal = [](double value) {
    return std::trunc(value) + (value - std::trunc(value)) * 100 / 60;
  };
  return {decimal(at.y), decimal(at.x)};
}

}  // namespace ruta::io
