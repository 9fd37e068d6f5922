#pragma once

#include <string>
#include <utility>
#include <vector>

#include "ruta/io/output/cell.hpp"
#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

namespace ruta::io {

/// A plan in figures, with which the report and the workbook open.
struct Overview {
  Overview(const Instance& instance, const Record& record);

  std::vector<std::pair<std::string, Cell>> figures;
  std::vector<std::pair<std::string, Cell>> cost_parts;  ///< None if the cost is the distance.
  // A table with a row for each of `vehicles`. The first column is the route's number.
  std::vector<int> vehicles;
  Cells header;
  std::vector<Cells> rows;
  Cells totals;
};

/// "Route 3 (van-2)".
std::string route_title(const Instance& instance, int vehicle);

}  // namespace ruta::io
