#include "ruta/io/input/workbook/cell_formats.hpp"

#include <cmath>
#include <map>

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/units.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

constexpr std::size_t most_styles = 1'000'000;

/// The code for positive numbers, without quoted or escaped text, colours and locales.
std::string bare_code(std::string_view code) {
  std::string bare;
  while (!code.empty() && code.front() != ';') {
    const char first = code.front();
    std::size_t length = contains("\\_*", first) ? 2 : 1;
    if (first == '"' || first == '[')
      length = std::min(code.find(first == '"' ? '"' : ']', 1), code.size()) + 1;
    const std::string token = lower_case(code.substr(0, length));
    if (length == 1 || is_one_of(token, "[h]|[hh]|[m]|[mm]|[s]|[ss]")) bare += token;
    code.remove_prefix(std::min(length, code.size()));
  }
  return bare;
}

/// Of time or of a load, in quotes or escaped. An "m" may be metres.
std::string_view unit_in_code(std::string_view code) {
  code = code.substr(0, code.find(';'));
  std::string word(code.substr(std::min(code.find_first_of("\"\\"), code.size())));
  std::erase_if(word, [](char c) { return contains("\"\\ ", c); });
  for (const Dimension dimension : {Dimension::time, Dimension::load}) {
    if (const std::optional<Unit> unit = find_unit(word, dimension); unit && word != "m")
      return unit->name;
  }
  return {};
}

}  // namespace

/// By ECMA-376, part 1, 18.8.30. Those from 27 are East Asian.
CellFormats::Format CellFormats::built_in(std::int64_t id) {
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  return {.has_date = within(14, 17) || id == 22 || within(27, 31) || id == 36 || within(50, 58),
          .has_time = within(18, 22) || within(32, 35) || within(45, 47),
          .has_seconds = id == 19 || id == 21 || within(45, 47)};
}

CellFormats::Format CellFormats::of_code(std::string_view code) {
  const std::string bare = bare_code(code);
  const auto has = [&](std::string_view letters) {
    return bare.find_first_of(letters) != std::string::npos;
  };
  if (has("0#") && !has(":")) {
    const bool is_padded = bare.size() < 20 && bare.find_first_not_of('0') == std::string::npos;
    return {.least_digits = is_padded ? bare.size() : 0, .unit = unit_in_code(code)};
  }
  const bool has_time = has("hs[");
  return {.has_date = has("yd") || (has("m") && !has_time),
          .has_time = has_time,
          .has_seconds = has("s")};
}

void CellFormats::read(Package& package, const std::string& part) {
  std::map<std::int64_t, Format> own;
  std::string section;
  package.parse(part, {[&](const Tag& tag) {
                  if (is_one_of(tag.name, "numFmts|cellXfs|cellStyleXfs|dxfs")) section = tag.name;
                  const std::int64_t id = parse_whole(tag["numFmtId"]).value_or(0);
                  if (tag.name == "numFmt" && section == "numFmts")
                    own[id] = of_code(tag["formatCode"]);
                  if (tag.name == "xf" && section == "cellXfs")
                    styles_.push_back(own.contains(id) ? own[id] : built_in(id));
                  if (own.size() + styles_.size() > most_styles)
                    package.fail("there are too many styles");
                }});
}

std::string CellFormats::text(std::string_view number, std::size_t style) const {
  const Format format = style < styles_.size() ? styles_[style] : Format{};
  const std::optional<double> value = parse_number(number);
  if (!value) return std::string(number);
  const bool is_time = (format.has_date || format.has_time) && *value >= 0 && *value < 1e6;
  if (is_time) return time_text(*value, format);
  const std::string plain = plain_text(number, *value, format);
  return format.unit.empty() ? plain : fmt::format("{} {}", plain, format.unit);
}

std::string CellFormats::plain_text(std::string_view number, double value, Format format) const {
  if (number.ends_with(".0")) number.remove_suffix(2);  // As Google Sheets writes whole numbers.
  if (std::ranges::all_of(number, is_digit))
    return fmt::format("{:0>{}}", number, format.least_digits);
  // Spreadsheets show 15 digits, and store the noise of binary fractions beyond them.
  std::string text = fmt::format("{:.15g}", value);
  // 1.234 could be taken for over a thousand.
  if (const auto other = parse_grouped(text, ','); other && contains(text, '.')) text += '0';
  std::ranges::replace(text, '.', decimal_mark_);
  return text;
}

std::string CellFormats::time_text(double days, Format format) const {
  // Some programs store the day of typing with a time, whose format hides it.
  if (days > 366 && !format.has_date) days -= std::floor(days);
  const std::int64_t seconds = std::llround(days * 86'400);
  // No duration is a year long, and a date that early is a time of day in a date's format.
  const bool is_dated = days > 366;
  const Problem calendar{
      .clock_times = true,
      .first_day = is_dated ? std::optional(counts_from_1904_ ? -24'107 : -25'569) : std::nullopt};
  const std::int64_t minutes = seconds / 60;
  std::string text = format_moment(calendar, static_cast<double>(minutes));
  if (is_dated && !format.has_time && seconds % 86'400 == 0) return text.substr(0, text.find(' '));
  if (format.has_seconds || seconds % 60 != 0) text += fmt::format(":{:02}", seconds % 60);
  return text;
}

}  // namespace ruta::io
