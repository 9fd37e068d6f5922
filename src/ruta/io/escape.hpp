#pragma once

#include <string>
#include <string_view>

// Each function keeps a user's text as text in one kind of output.
namespace ruta {

/// For HTML and SVG, in elements and in quoted attributes.
std::string escape_xml(std::string_view text);

std::string escape_latex(std::string_view text);

/// For a cell of a Markdown table.
std::string escape_markdown(std::string_view text);

/// One word for a POSIX shell, quoted only if it must be.
std::string shell_word(std::string_view text);

/// In double quotes, as RFC 4180 has it.
std::string quoted_cell(std::string_view text);

/// One cell of a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe
/// first, also after a semicolon; plain numbers such as -1.5 do not.
std::string csv_cell(std::string_view text);

/// A cell, already unquoted, without the apostrophes that csv_cell() may have added.
std::string csv_text(std::string_view cell);

}  // namespace ruta
