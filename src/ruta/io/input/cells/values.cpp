#include "ruta/io/input/cells/values.hpp"

#include <cmath>

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/words.hpp"

namespace ruta::io {

void DecimalMark::observe(std::string_view cell) {
  if (!contains(cell, ',') && (certain_.point || !contains(cell, '.'))) return;
  const bool with_point = parse_grouped(cell, '.').has_value();
  const bool with_comma = parse_grouped(cell, ',').has_value();
  certain_.point |= with_point && !with_comma;
  certain_.comma |= with_comma && !with_point;
}

void DecimalMark::observe_coordinate(std::string_view cell) {
  observe(cell);
  likely_.point |= contains(cell, '.');
  likely_.comma |= contains(cell, ',');
}

std::optional<char> DecimalMark::settle(std::string_view cell) const {
  for (const Evidence& seen : {certain_, likely_}) {
    if (seen.point && seen.comma) return std::nullopt;
    if (seen.point || seen.comma) return seen.point ? '.' : ',';
  }
  if (separator_ == ',' && contains(cell, '.')) return '.';
  return std::nullopt;
}

void Values::refuse(Piece piece, std::string_view what, std::string_view kind) const {
  fail(piece, what, fmt::format("is {}, which is not {}", in_quotes(piece.text), kind));
}

void Values::fail(Piece piece, std::string_view what, std::string_view fault) const {
  const bool is_missing = piece.text.empty();
  std::string_view field = what;
  take_prefix(field, "the ");
  if (field.size() > 1 && field.starts_with('"') && field.ends_with('"'))
    field = field.substr(1, field.size() - 2);
  file_.refuse({.code = is_missing ? Diagnostic::Code::missing_value : Diagnostic::Code::bad_value,
                .text = fmt::format("{} {}", what, is_missing ? "is missing" : fault),
                .line = piece.line,
                .field = std::string(field)});
}

double Values::number(Piece piece, std::string_view what) const {
  if (!mark_ || std::ranges::all_of(piece.text, is_digit)) {
    if (const auto value = parse_number(piece.text)) return *value;
    refuse(piece, what, "a number");
  }
  std::vector<double> readings;
  for (const char mark : {'.', ','}) {
    const auto value = parse_grouped(piece.text, mark);
    if (value && mark_->given().value_or(mark) == mark) readings.push_back(*value);
  }
  if (readings.empty()) {
    refuse(piece, what, mark_->given() ? "a number with that `decimal_mark`" : "a number");
  }
  if (readings.front() == readings.back()) return readings.front();
  if (const auto mark = mark_->settle(piece.text)) return readings[mark == '.' ? 0 : 1];
  fail(piece, what,
       fmt::format("is {}, which may mean {} or {}; give `decimal_mark` . or ,",
                   in_quotes(piece.text), readings.front(), readings.back()));
}

double Values::amount(Piece piece, std::string_view what) const {
  const double value = number(piece, what);
  if (value < 0) fail(piece, what, "is negative: " + in_quotes(piece.text));
  return value;
}

double Values::leg(Piece piece, std::string_view what) const {
  const bool closed =
      !piece.text.empty() && !is_digit(piece.text.front()) &&
      is_among(upper_case(piece.text), {"INF", "+INF", "INFINITY", "\u221E", "NULL"});
  // A workbook's cell may show the unit that a matrix has anyway.
  if (piece.text.ends_with(" min")) piece.text.remove_suffix(4);
  return closed ? unlimited : amount(piece, what);
}

std::int64_t Values::whole(Piece piece, std::string_view what) const {
  if (const auto value = parse_whole(piece.text)) return *value;
  refuse(piece, what, "a whole number of up to 15 digits");
}

int Values::count(Piece piece, std::string_view what, int most) const {
  const std::int64_t value = whole(piece, what);
  if (value < 1 || value > most) refuse(piece, what, fmt::format("between 1 and {}", most));
  return static_cast<int>(value);
}

bool Values::flag(Piece piece, std::string_view what) const {
  if (!is_yes(piece.text) && !is_no(piece.text)) refuse(piece, what, "yes or no");
  return is_yes(piece.text);
}

double Values::degrees(Piece piece, bool is_latitude) const {
  const std::string_view what = is_latitude ? "the latitude" : "the longitude";
  const double most = is_latitude ? 90 : 180;
  const auto value = parse_degrees(piece.text, is_latitude ? "NS" : "EW");
  if (!value) refuse(piece, what, "a number of degrees");
  if (std::abs(*value) > most) {
    refuse(piece, what, fmt::format("between -{0} and {0}; are the columns swapped?", most));
  }
  return *value;
}

double Values::load(Piece piece, std::string_view what, std::optional<Unit>& unit) const {
  const auto [figure, word] = split_unit(piece.text);
  const std::optional<Unit> own = find_unit(word, Dimension::load);
  if (!own || figure.empty()) return number(piece, what);
  if (!unit) unit = own;
  const std::optional<double> factor = conversion(own, unit);
  if (!factor) refuse(piece, what, fmt::format("in {}", unit->name));
  return *factor * number({figure, piece.line}, what);
}

bool is_yes(std::string_view cell) {
  return meaning_of(cell) == "yes";
}

bool is_no(std::string_view cell) {
  return meaning_of(cell) == "no";
}

bool is_any_number(std::string_view cell) {
  return is_one_of(lower_case(cell), "unlimited|any|inf|infinity|\u221E|*");
}

std::string_view without_placeholder(std::string_view cell) {
  return is_one_of(lower_case(cell), "-|\u2013|\u2014|none|n/a|null") ? "" : cell;
}

std::vector<std::string> skills_in(std::string_view cell) {
  // A column such as "Refrigerated" asks for one skill or for none. A lone sign may be a skill's
  // name.
  if (cell.size() > 1 && is_one_of(meaning_of(cell), "yes|no"))
    return is_yes(cell) ? std::vector<std::string>{"yes"} : std::vector<std::string>{};
  std::vector<std::string> skills;
  for (const std::string_view skill : split_list(without_placeholder(cell), ";|,+ "))
    skills.push_back(lower_case(skill));
  return skills;
}

}  // namespace ruta::io
