#include "ruta/io/input/tables/typed_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ruta::io {
namespace {

void append_typed(std::string& sheet, const TableInMemory::Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) append_quoted(sheet, *text);
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) sheet += fmt::format_int(*whole).str();
  if (const auto* number = std::get_if<double>(&cell)) sheet += cell_text(*number);
}

}  // namespace

void append_quoted(std::string& sheet, std::string_view text) {
  sheet += '"';
  for (const char letter : text) {
    sheet += letter == '\n' || letter == '\r' ? ' ' : letter;
    if (letter == '"') sheet += '"';
  }
  sheet += '"';
}

std::string cell_text(double number) {
  constexpr std::size_t thousands = 3;
  if (number == std::floor(number)) return fmt::format("{:.0f}", number == 0 ? 0 : number);
  std::string text = fmt::to_string(number);
  const bool is_plain = text.find('e') == std::string::npos;
  const std::size_t point = text.find('.');
  if (is_plain && point != std::string::npos && text.size() - point - 1 == thousands) text += '0';
  return text;
}

std::string sheet_of(const TableInMemory& table) {
  std::string sheet;
  std::size_t rows = 0;
  for (const TableInMemory::Column& column : table.columns) {
    append_quoted(sheet, column.name);
    sheet += &column == &table.columns.back() ? '\n' : ',';
    rows = std::max(rows, column.cells.size());
  }
  for (std::size_t row = 0; row < rows; ++row) {
    for (const TableInMemory::Column& column : table.columns) {
      if (row < column.cells.size()) append_typed(sheet, column.cells[row]);
      sheet += &column == &table.columns.back() ? '\n' : ',';
    }
  }
  return sheet;
}

}  // namespace ruta::io
