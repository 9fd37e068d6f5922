#include "ruta/experiment/csv.hpp"

#include <fmt/core.h>

#include "ruta/experiment/text.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/input/tables/csv.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::experiment {

std::string CsvRow::text(const std::string& column) const {
  const auto cell = cells.find(column);
  return cell == cells.end() ? "" : cell->second;
}

std::optional<double> CsvRow::number(const std::string& column) const {
  const std::string cell = text(column);
  const std::optional<double> value = to_number(cell);
  if (!value && !cell.empty()) {
    throw InputError(fmt::format("{}: {} is '{}', not a number", source, column, cell));
  }
  return value;
}

std::vector<CsvRow> read_csv(const std::filesystem::path& file,
                             const std::vector<std::string>& required) {
  const io::Text text(file, read_file(file));
  io::RowReader reader(text, text.all(), ',');
  io::Row header;
  reader.read(header);
  for (const std::string& column : required) {
    if (!has(header.cells, column)) text.fail(header.line, "no column is named '{}'", column);
  }
  reader.limit_width(header.cells.size());
  std::vector<CsvRow> rows;
  for (io::Row row; reader.read(row);) {
    CsvRow& added = rows.emplace_back(CsvRow{fmt::format("{}:{}", file.string(), row.line), {}});
    for (std::size_t column = 0; column < header.cells.size(); ++column)
      added.cells[header.cells[column]] = row[column].text;
  }
  return rows;
}

}  // namespace ruta::experiment
