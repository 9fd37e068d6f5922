#include "ruta/io/input/tables/data_columns.hpp"

#include "ruta/io/input/cells/times.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

/// Only the model knows whether it wants a number, so a cell that is none is not refused here.
std::optional<double> number_in(Piece cell, const Values& values) {
  if (is_yes(cell.text) || is_no(cell.text)) return is_yes(cell.text) ? 1 : 0;
  if (contains(cell.text, ':')) return parse_time(cell.text);
  if (std::ranges::none_of(cell.text, is_digit)) return std::nullopt;
  try {
    return values.number(cell, "");
  } catch (const InputError&) {
    return parse_time(cell.text);
  }
}

}  // namespace

Data read_data(const Columns& columns, const Row& row, const Values& values) {
  Data data;
  for (const auto& [name, index] : columns.for_models())
    data[name] = {std::string(row[index].text), number_in(row[index], values)};
  return data;
}

}  // namespace ruta::io
