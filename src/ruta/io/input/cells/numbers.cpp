#include "ruta/io/input/cells/numbers.hpp"

#include <charconv>
#include <cmath>
#include <string>

#include "ruta/io/input/text.hpp"

namespace ruta::io {
namespace {

/// Removes a sign, and tells whether it was a minus.
bool take_minus(std::string_view& rest) {
  return !take_prefix(rest, "+") && (take_prefix(rest, "-") || take_prefix(rest, "\u2212"));
}

/// Removes a number and the first of these marks that follows it.
std::optional<double> take_marked(std::string_view& rest,
                                  std::initializer_list<std::string_view> marks) {
  for (const std::string_view mark : marks) {
    const std::size_t at = rest.find(mark);
    if (at == std::string_view::npos) continue;
    const std::optional<double> value = parse_decimal(trimmed(rest.substr(0, at)));
    if (!value || *value < 0) return std::nullopt;
    rest = trimmed(rest.substr(at + mark.size()));
    return value;
  }
  return std::nullopt;
}

/// 48.5, 48.5° or 48° 30' 15".
std::optional<double> parse_angle(std::string_view text) {
  const std::optional<double> degrees = take_marked(text, {"\u00B0", "\u00BA"});
  if (!degrees) return parse_decimal(text);
  const double minutes = take_marked(text, {"'", "\u2032", "\u2019"}).value_or(0);
  const double seconds = take_marked(text, {"\"", "\u2033", "\u201D", "''"}).value_or(0);
  if (!text.empty() || minutes >= 60 || seconds >= 60) return std::nullopt;
  return *degrees + minutes / 60 + seconds / 3600;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  const bool negative = take_minus(text);
  if (text.empty() || !(is_digit(text.front()) || text.front() == '.')) return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return negative && value != 0 ? -value : value;
}

std::optional<std::int64_t> parse_whole(std::string_view text) {
  if (std::int32_t plain = 0; std::from_chars(text.begin(), text.end(), plain) ==
                              std::from_chars_result{text.end(), std::errc()})
    return plain;
  constexpr double last_exact = 0x1p53;
  const auto value = parse_number(text);
  if (!value || std::abs(*value) >= last_exact || *value != std::floor(*value)) return std::nullopt;
  return static_cast<std::int64_t>(*value);
}

std::optional<double> parse_grouped(std::string_view text, char decimal_mark) {
  const char other_mark = decimal_mark == '.' ? ',' : '.';
  std::string plain = take_minus(text) ? "-" : "+";
  const auto head = take_digits(text);
  plain += head;
  if (!head.empty() && head.size() <= 3 && head.front() != '0') {
    while (take_prefix(text, {&other_mark, 1}) || take_prefix(text, " ") ||
           take_prefix(text, "'") || take_prefix(text, "\u2019")) {
      const auto group = take_digits(text);
      if (group.size() != 3) return std::nullopt;
      plain += group;
    }
  }
  if (text.find(other_mark) != std::string_view::npos) return std::nullopt;
  plain += text;
  std::ranges::replace(plain, decimal_mark, '.');
  return parse_number(plain);
}

std::optional<double> parse_decimal(std::string_view text) {
  return contains(text, ',') ? parse_grouped(text, ',') : parse_number(text);
}

std::optional<double> parse_degrees(std::string_view text, std::string_view hemispheres) {
  if (const auto plain = parse_number(text); plain || text.empty()) return plain;
  bool negative = false;
  if (const bool leads = contains(hemispheres, text.front());
      leads || contains(hemispheres, text.back())) {
    negative = (leads ? text.front() : text.back()) == hemispheres.back();
    text = trimmed(text.substr(leads ? 1 : 0, text.size() - 1));
  } else {
    negative = take_minus(text);
  }
  const std::optional<double> angle = parse_angle(text);
  if (!angle || *angle < 0) return std::nullopt;
  return negative ? -*angle : *angle;
}

std::optional<std::pair<std::string_view, std::string_view>> split_position(std::string_view text) {
  take_prefix(text, "POINT");
  const auto is_coordinate = [](std::string_view half) {
    return parse_degrees(half, "NS") || parse_degrees(half, "EW");
  };
  // A comma is more often a decimal mark, or groups thousands, than parts two whole numbers.
  for (const std::string_view separators : {"()[];/", "()[],", "()[] "}) {
    const std::vector<std::string_view> halves = split_list(text, separators);
    if (halves.size() == 2 && std::ranges::all_of(halves, is_coordinate) &&
        (!parse_whole(halves[0]) || !parse_whole(halves[1]) || contains(text, '.')))
      return std::pair(halves[0], halves[1]);
  }
  return std::nullopt;
}

}  // namespace ruta::io
