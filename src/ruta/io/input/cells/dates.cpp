#include "ruta/io/input/cells/dates.hpp"

#include <chrono>

#include "ruta/io/input/cells/numbers.hpp"

namespace ruta::io {
namespace {

struct DatePart {
  int value = 0;
  std::size_t digits = 0;  ///< 0 for a month's name.
};

std::optional<DatePart> take_date_part(std::string_view& rest) {
  if (const std::string_view digits = take_digits(rest); !digits.empty()) {
    if (digits.size() > 4) return std::nullopt;
    return DatePart{static_cast<int>(parse_whole(digits).value_or(0)), digits.size()};
  }
  constexpr std::array<std::string_view, 12> months{
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  const auto word = rest.substr(0, std::ranges::find_if_not(rest, is_letter) - rest.begin());
  const auto* month = std::ranges::find_if(
      months, [&](std::string_view name) { return word.size() >= 3 && name.starts_with(word); });
  if (month == months.end()) return std::nullopt;
  rest.remove_prefix(word.size());
  return DatePart{static_cast<int>(month - months.begin()) + 1};
}

std::string_view take_date_separator(std::string_view& rest) {
  const auto separator = rest.substr(0, rest.find_first_not_of("-/., "));
  rest.remove_prefix(separator.size());
  return separator;
}

std::optional<int> day_number(DatePart year, DatePart month, DatePart day) {
  if (month.digits > 2 || day.digits == 0 || day.digits > 2) return std::nullopt;
  const std::chrono::year_month_day date{
      std::chrono::year(year.digits == 2 ? 2000 + year.value : year.value),
      std::chrono::month(month.value), std::chrono::day(day.value)};
  if (!date.ok() || (year.digits != 2 && year.value < 1800)) return std::nullopt;
  return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
}

Date readings_of(const std::array<DatePart, 3>& parts, std::string_view separator) {
  const auto [a, b, c] = parts;
  const auto only = [](std::optional<int> day) { return Date{day, day}; };
  if (a.digits == 4) return only(day_number(a, b, c));
  if (a.digits == 0) return only(day_number(c, a, b));
  if (b.digits == 0 || separator == ".") return only(day_number(c, b, a));
  return {day_number(c, b, a), day_number(c, a, b)};
}

}  // namespace

std::optional<Date> take_date(std::string_view& rest) {
  std::string_view text = rest;
  std::array<DatePart, 3> parts;
  std::array<std::string_view, 2> separators;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (index > 0) separators[index - 1] = take_date_separator(text);
    const std::optional<DatePart> part = take_date_part(text);
    if (!part) return std::nullopt;
    parts[index] = *part;
  }
  const bool is_named = parts[0].digits == 0 || parts[1].digits == 0;
  const bool is_marked = separators[0] == separators[1] && is_among(separators[0], {"-", "/", "."});
  if ((!is_named && !is_marked) || text.starts_with(':')) return std::nullopt;
  const Date date = readings_of(parts, separators[0]);
  if (!date[0] && !date[1]) return std::nullopt;
  rest = text;
  return date;
}

void Calendar::observe(const Date& date) {
  for (std::size_t order = 0; order < spans_.size(); ++order) {
    Span& span = spans_[order];
    const std::optional<int> day = date[order];
    span.is_possible = span.is_possible && day;
    if (!day) continue;
    span.last = span.first ? std::max(span.last, *day) : *day;
    span.first = std::min(span.first.value_or(*day), *day);
  }
}

std::size_t Calendar::order() const {
  if (!is_in_doubt()) return spans_[0].is_possible ? 0 : 1;
  const auto spread = [&](const Span& span) {
    return std::abs(span.last - given_first_day_.value_or(span.first.value_or(0)));
  };
  return spread(spans_[0]) <= spread(spans_[1]) ? 0 : 1;
}

bool Calendar::is_in_doubt() const {
  const auto [day_first, month_first] = spans_;
  return day_first.is_possible && month_first.is_possible &&
         (day_first.first != month_first.first || day_first.last != month_first.last);
}

std::optional<int> Calendar::days_after_first(const Date& date) const {
  const std::optional<int> day = date[order()];
  const std::optional<int> first = given_first_day_ ? given_first_day_ : spans_[order()].first;
  if (!day || !first || *day < *first) return std::nullopt;
  return *day - *first;
}

std::optional<int> Calendar::first_day() const {
  if (given_first_day_) return given_first_day_;
  return is_in_doubt() && !spans_days() ? std::nullopt : spans_[order()].first;
}

bool Calendar::spans_days() const {
  const Span& span = spans_[order()];
  return span.first && *span.first != span.last;
}

void Calendar::own_up(const Text& file) const {
  if (!is_in_doubt() || !spans_days()) return;
  file.warn(whole_file,
            "the dates are read with the {} first, which keeps them closest together; write them "
            "like 2026-03-02 to be sure",
            order() == 0 ? "day" : "month");
}

}  // namespace ruta::io
