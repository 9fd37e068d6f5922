#pragma once

#include <string>
#include <vector>

#include "ruta/problem/problem.hpp"

namespace ruta::io {

/// One value of an output's table, with what a workbook or a page needs to know of it.
struct Cell {
  enum class Kind { text, number, money, moment, duration, share, link };

  std::string text;
  Kind kind = Kind::text;
  double value = 0;  ///< Times are in minutes.
};

using Cells = std::vector<Cell>;

Cell number_cell(double value);
/// To three decimals.
Cell cost_cell(double value);
/// With two decimals.
Cell money_cell(double value);
/// On a real map, to a tenth.
Cell length_cell(const Problem& problem, double length);
// Numbers, unless the problem has clock times.
Cell moment_cell(const Problem& problem, double time);
Cell duration_cell(const Problem& problem, double time);

}  // namespace ruta::io
