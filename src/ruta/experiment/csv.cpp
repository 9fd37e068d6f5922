#include "ruta/experiment/csv.hpp"

#include <fmt/core.h>

#include <boost/tokenizer.hpp>
#include <sstream>

#include "ruta/experiment/text.hpp"
#include "ruta/io/files.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::experiment {
namespace {

std::vector<std::string> split_cells(const std::string& line) {
  const boost::escaped_list_separator<char> commas("", ",", "\"");
  const boost::tokenizer<boost::escaped_list_separator<char>> cells(line, commas);
  return {cells.begin(), cells.end()};
}

}  // namespace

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
  std::istringstream lines(replaced(replaced(read_file(file), "\r", ""), "\xEF\xBB\xBF", ""));
  std::string line;
  std::getline(lines, line);
  const std::vector<std::string> header = split_cells(line);
  for (const std::string& column : required) {
    if (!has(header, column)) {
      throw InputError(fmt::format("{}:1: no column is named '{}'", file.string(), column));
    }
  }
  std::vector<CsvRow> rows;
  for (int number = 2; std::getline(lines, line); ++number) {
    const std::vector<std::string> cells = split_cells(line);
    if (cells.empty()) {
      continue;
    }
    CsvRow& row = rows.emplace_back(CsvRow{fmt::format("{}:{}", file.string(), number), {}});
    if (cells.size() != header.size()) {
      throw InputError(
          fmt::format("{}: {} cells under {} columns", row.source, cells.size(), header.size()));
    }
    for (std::size_t column = 0; column < cells.size(); ++column) {
      row.cells[header[column]] = cells[column];
    }
  }
  return rows;
}

}  // namespace ruta::experiment
