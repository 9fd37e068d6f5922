#include "ruta/io/escape.hpp"

#include <algorithm>

#include "ruta/io/input/numbers.hpp"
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

/// Apostrophes in front do not count, so that adding one can be undone.
bool is_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("' \t\r\n"), text.size()));
  return has_any(text.substr(0, 1), "=+-@") && !io::parse_number(text);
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

std::string csv_cell(std::string_view text) {
  std::string cell = (is_formula(text) ? "'" : "") + respell(text, {{"\"", "\"\""}});
  // Semicolons and tabs separate cells in some spreadsheets.
  if (has_any(text, ",;\t\"\r\n") || io::trimmed(text) != text) return '"' + cell + '"';
  return cell;
}

std::string_view csv_text(std::string_view cell) {
  return cell.starts_with('\'') && is_formula(cell) ? cell.substr(1) : cell;
}

}  // namespace ruta
