#include "ruta/io/input/values.hpp"

#include <cmath>

#include "ruta/io/input/numbers.hpp"
#include "ruta/io/input/times.hpp"

namespace ruta::io {
namespace {

bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

}  // namespace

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
  if (piece.text.empty()) file_.fail(piece.line, "{} is missing", what);
  file_.fail(piece.line, "{} is {}, which is not {}", what, in_quotes(piece.text), kind);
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
    refuse(piece, what, mark_->given() ? "a number with that --decimal-mark" : "a number");
  }
  if (readings.front() == readings.back()) return readings.front();
  if (const auto mark = mark_->settle(piece.text)) return readings[mark == '.' ? 0 : 1];
  file_.fail(piece.line, "{} is {}, which may mean {} or {}; give --decimal-mark . or ,", what,
             in_quotes(piece.text), readings.front(), readings.back());
}

double Values::amount(Piece piece, std::string_view what) const {
  const double value = number(piece, what);
  if (value < 0) file_.fail(piece.line, "{} is negative: {}", what, in_quotes(piece.text));
  return value;
}

double Values::leg(Piece piece, std::string_view what) const {
  const bool closed =
      !piece.text.empty() && !is_digit(piece.text.front()) &&
      is_among(upper_case(piece.text), {"INF", "+INF", "INFINITY", "\u221E", "NULL"});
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

double Values::degrees(Piece piece, std::string_view what, double most) const {
  std::string_view text = piece.text;
  if (constexpr std::string_view sign = "\u00B0"; text.ends_with(sign)) {
    text.remove_suffix(sign.size());
  }
  const auto value = parse_grouped(text, contains(text, ',') ? ',' : '.');
  if (!value) refuse(piece, what, "a number of decimal degrees");
  if (std::abs(*value) > most) {
    refuse(piece, what, fmt::format("between -{0} and {0}; are the columns swapped?", most));
  }
  return *value;
}

double Values::time(Piece piece, std::string_view what) {
  if (!contains(piece.text, ':')) return amount(piece, what);
  clock_times_ = true;
  if (const auto minutes = parse_clock(piece.text)) return *minutes;
  refuse(piece, what, "a time such as 09:30");
}

double Values::service(Piece piece) {
  return time(piece, "the service time");
}

double Values::moment(Piece piece, std::string_view what) {
  const double value = time(piece, what);
  if (value == 0) return value;
  const bool by_clock = contains(piece.text, ':');
  if (windows_by_clock_.value_or(by_clock) != by_clock) {
    file_.fail(piece.line, "{} is {}, but earlier times are {}; write them all alike", what,
               in_quotes(piece.text), by_clock ? "plain numbers" : "like 09:30");
  }
  windows_by_clock_ = by_clock;
  return value;
}

Window Values::window(Piece opens, Piece closes) {
  Window window;
  if (!opens.text.empty()) window.opens = moment(opens, "the opening time");
  if (!is_among(upper_case(closes.text), {"", "INF", "INFINITY"})) {
    window.closes = moment(closes, "the closing time");
  }
  if (window.closes < window.opens) {
    file_.fail(closes.line, "the window closes at {}, before it opens at {}", closes.text,
               opens.text);
  }
  return window;
}

Window Values::window(Piece range) {
  if (range.text.empty()) return {};
  const auto ends = split_range(range.text);
  if (!ends) file_.fail(range.line, "the window {} is not like 09:00-12:00", in_quotes(range.text));
  return window({ends->first, range.line}, {ends->second, range.line});
}

bool names_other_unit_than_minutes(std::string_view column) {
  const std::size_t bracket = column.find_first_of("([");
  if (bracket == std::string_view::npos) return false;
  const std::string unit = upper_case(column.substr(bracket + 1));
  return unit.starts_with('S') || (unit.starts_with('H') && !contains(unit, ':'));
}

std::string_view without_placeholder(std::string_view cell) {
  return is_among(upper_case(cell), {"-", "\u2013", "NONE", "N/A", "NULL"}) ? "" : cell;
}

std::vector<std::string> skills_in(std::string_view cell) {
  std::vector<std::string> skills;
  for (const std::string_view skill : split_list(without_placeholder(cell), ";|,+ ")) {
    std::string& name = skills.emplace_back(skill);
    for (char& letter : name)
      letter = is_letter(letter) ? static_cast<char>(letter | 0x20) : letter;
  }
  return skills;
}

}  // namespace ruta::io
