#pragma once

#include <span>

#include "ruta/problem/problem.hpp"

namespace ruta {

/// How large the values of a matrix are.
struct LegRange {
  /// The longest but for those that dwarf every leg needed to reach each stop and come back.
  /// People write such numbers for roads that do not exist.
  double ordinary = 0;
  double longest = 0;  ///< Of the open legs.
  bool has_closed = false;
};

LegRange leg_range(const Problem& problem, std::span<const double> matrix);

}  // namespace ruta
