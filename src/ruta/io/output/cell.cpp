#include "ruta/io/output/cell.hpp"

#include <cmath>

#include <fmt/format.h>
#include "ruta/problem/wording.hpp"

namespace ruta::io {

Cell number_cell(double value) {
  return {format_number(value), Cell::Kind::number, value};
}

Cell cost_cell(double value) {
  return {format_cost(value), Cell::Kind::number, std::round(1000 * value) / 1000};
}

Cell money_cell(double value) {
  return {fmt::format("{:.2f}", value), Cell::Kind::money, std::round(100 * value) / 100};
}

Cell length_cell(const Problem& problem, double length) {
  if (!problem.geographic) return cost_cell(length);
  return {fmt::format("{:.1f}", length), Cell::Kind::number, std::round(10 * length) / 10};
}

Cell moment_cell(const Problem& problem, double time) {
  if (!problem.clock_times) return cost_cell(time);
  return {format_moment(problem, time), Cell::Kind::moment, std::round(time)};
}

Cell duration_cell(const Problem& problem, double time) {
  if (!problem.clock_times) return cost_cell(time);
  return {format_time(problem, time), Cell::Kind::duration, std::round(time)};
}

}  // namespace ruta::io
