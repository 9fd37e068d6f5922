#include "ruta/io/input/numbers.hpp"

#include <charconv>
#include <cmath>
#include <string>

#include "ruta/io/input/text.hpp"

namespace ruta::io {
namespace {

std::string_view take_digits(std::string_view& rest) {
  const auto digits = rest.substr(0, std::ranges::find_if_not(rest, is_digit) - rest.begin());
  rest.remove_prefix(digits.size());
  return digits;
}

bool take_prefix(std::string_view& rest, std::string_view prefix) {
  if (!rest.starts_with(prefix)) return false;
  rest.remove_prefix(prefix.size());
  return true;
}

/// Removes a sign, and tells whether it was a minus.
bool take_minus(std::string_view& rest) {
  return !take_prefix(rest, "+") && (take_prefix(rest, "-") || take_prefix(rest, "\u2212"));
}

/// Removes the minutes or the seconds of a time: ":30".
std::optional<double> take_sixtieths(std::string_view& rest) {
  if (!take_prefix(rest, ":")) return std::nullopt;
  const auto digits = take_digits(rest);
  return digits.size() == 2 && digits < "60" ? parse_number(digits) : std::nullopt;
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

std::optional<double> parse_clock(std::string_view text) {
  const auto hours = parse_number(take_digits(text));
  const auto minutes = take_sixtieths(text);
  const auto seconds = text.starts_with(':') ? take_sixtieths(text) : 0.0;
  if (!hours || !minutes || !seconds || *hours > 9999) return std::nullopt;
  const double past_the_hour = *minutes + *seconds / 60;
  const std::string half = upper_case(trimmed(text));
  if (half.empty()) return 60 * *hours + past_the_hour;
  if (!is_among(half, {"AM", "PM"}) || *hours < 1 || *hours > 12) return std::nullopt;
  return 60 * (std::fmod(*hours, 12) + (half == "PM" ? 12 : 0)) + past_the_hour;
}

}  // namespace ruta::io
