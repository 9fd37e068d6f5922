#pragma once

#include "ruta/io/read.hpp"

namespace ruta::io {

/// As the readers take a workbook's sheet, with one line for each row.
std::string sheet_of(const TableInMemory& table);

/// A cell of such a sheet.
void append_quoted(std::string& sheet, std::string_view text);

/// With the fewest digits that give the number back, and never so that its point could be taken to
/// part thousands.
std::string cell_text(double number);

}  // namespace ruta::io
