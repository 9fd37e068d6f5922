#pragma once

#include <span>
#include <vector>

#include "ruta/problem/problem.hpp"

namespace ruta::io {

struct Dot {
  Point at;
  double radius = 0;
};

/// A marker for each point, such that they do not hide each other. Where points crowd, theirs are
/// smaller than `radius`, but no smaller than `least`. One whose place is taken moves to the
/// nearest that is free, if there is one near in a picture of this size.
std::vector<Dot> spread_markers(std::span<const Point> points, double radius, double least,
                                Point size);

}  // namespace ruta::io
