#include "ruta/io/escape.hpp"

#include <algorithm>

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/text.hpp"

namespace ruta {
namespace {

struct Escape {
  std::string_view special;
  std::string_view spelling;
};

std::string respell(std::string_view text, std::initializer_list<Escape> escapes) {
  std::string result;
  while (!text.empty()) {
    const auto* escape = std::ranges::find_if(
        escapes, [&](const Escape& candidate) { return text.starts_with(candidate.special); });
    const bool found = escape != escapes.end();
    result += found ? escape->spelling : text.substr(0, 1);
    text.remove_prefix(found ? escape->special.size() : 1);
  }
  return result;
}

/// Line breaks end a row of a table, and XML forbids most other control characters.
std::string without_controls(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(result, io::is_blank, ' ');
  return result;
}

bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

/// Apostrophes in front do not count, so that adding one can be undone. A spreadsheet may take
/// full-width signs for plain ones.
bool is_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("'\" \t\r\n"), text.size()));
  if (text.starts_with('-') && io::parse_number(text)) return false;
  return std::ranges::any_of(std::initializer_list<std::string_view>{"=", "+", "-", "@", "\uFF1D",
                                                                     "\uFF0B", "\uFF0D", "\uFF20"},
                             [text](std::string_view sign) { return text.starts_with(sign); });
}

/// Calls `visit` with each part of a cell. A spreadsheet that expects another separator than the
/// comma does not see the quotes, and makes a cell of each part.
void for_each_part(std::string_view text, const auto& visit) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(";\t\r\n"), text.size() - 1) + 1;
    visit(text.substr(0, end));
    text.remove_prefix(end);
  }
}

}  // namespace

std::string escape_xml(std::string_view text) {
  return respell(without_controls(text), {{"&", "&amp;"},
                                          {"<", "&lt;"},
                                          {">", "&gt;"},
                                          {"\"", "&quot;"},
                                          {"'", "&#39;"},
                                          {"\xEF\xBF\xBE", "\uFFFD"},
                                          {"\xEF\xBF\xBF", "\uFFFD"}});
}

std::string escape_latex(std::string_view text) {
  // Braces keep a leading [ or * from joining the \\ that ends the row before.
  return respell(without_controls(text), {{"\\", "\\textbackslash{}"},
                                          {"~", "\\textasciitilde{}"},
                                          {"^", "\\textasciicircum{}"},
                                          {"<", "\\textless{}"},
                                          {">", "\\textgreater{}"},
                                          {"|", "\\textbar{}"},
                                          {"[", "{[}"},
                                          {"]", "{]}"},
                                          {"*", "{*}"},
                                          {"&", "\\&"},
                                          {"%", "\\%"},
                                          {"$", "\\$"},
                                          {"#", "\\#"},
                                          {"_", "\\_"},
                                          {"{", "\\{"},
                                          {"}", "\\}"}});
}

std::string escape_markdown(std::string_view text) {
  std::string result;
  for (const char c : without_controls(text)) {
    if (has_any({&c, 1}, "\\`*_[]<>|&~$")) result += '\\';
    result += c;
  }
  return result;
}

std::string shell_word(std::string_view text) {
  const auto is_plain = [](char c) {
    return io::is_letter(c) || io::is_digit(c) || has_any({&c, 1}, "_-+./,:@");
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  return "'" + respell(text, {{"'", "'\\''"}}) + "'";
}

std::string quoted_cell(std::string_view text) {
  return '"' + respell(text, {{"\"", "\"\""}}) + '"';
}

std::string csv_cell(std::string_view text) {
  std::string cell;
  for_each_part(text,
                [&](std::string_view part) { (cell += is_formula(part) ? "'" : "") += part; });
  return has_any(text, ",;\t\"\r\n") || io::trimmed(text) != text ? quoted_cell(cell) : cell;
}

std::string csv_text(std::string_view cell) {
  std::string text;
  for_each_part(cell, [&](std::string_view part) {
    text += part.substr(part.starts_with('\'') && is_formula(part) ? 1 : 0);
  });
  return text;
}

}  // namespace ruta
