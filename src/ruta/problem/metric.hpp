#pragma once

#include "ruta/problem/problem.hpp"

namespace ruta {

/// The distance between two stops as the problem's metric and rounding define it.
double measure(const Problem& problem, int from, int to);

/// No two stops are farther apart. Linear in the stops, or in the matrix.
double diameter_bound(const Problem& problem);

/// The stop as a point whose Euclidean neighbours are, near enough, its neighbours in the metric.
Point embed(const Problem& problem, int stop);

}  // namespace ruta
