#include "ruta/io/input/cells/time_values.hpp"

#include <cmath>

#include "ruta/io/input/cells/numbers.hpp"

namespace ruta::io {
namespace {

using Form = Notation::Form;

constexpr double seconds_in_day = 86'400;

/// Also what only the column's name, or the table's other times, make a moment.
std::optional<Moment> moment_in(std::string_view text, const std::optional<Moment>& parsed,
                                Form form) {
  if (parsed) return parsed;
  if (form == Form::h_point_mm) return parse_moment(std::string(text) + " uhr");
  if (const auto minutes = form == Form::hhmm ? parse_hhmm(text) : std::nullopt)
    return Moment{.minutes = minutes};
  const std::optional<double> seconds = form == Form::unix_time ? parse_number(text) : std::nullopt;
  if (!seconds || *seconds < 0 || *seconds > 1e11) return std::nullopt;
  const int day = static_cast<int>(*seconds / seconds_in_day);
  return Moment{.minutes = std::fmod(*seconds, seconds_in_day) / 60, .date = Date{day, day}};
}

/// A date alone stands for all of that day.
std::optional<std::pair<std::string_view, std::string_view>> ends_of(std::string_view range) {
  const std::optional<Moment> moment = parse_moment(range);
  return moment && !moment->minutes ? std::pair(range, range) : split_range(range);
}

/// Many write "9-12 AM" for a morning. "9pm-12am" leaves no doubt.
bool may_mean_noon(std::string_view opens, const std::optional<Moment>& closes) {
  const auto is_12_am = [](const Moment& it) {
    return it.names_half && it.minutes.value_or(noon) < 60;
  };
  if (!closes || !is_12_am(*closes)) return false;
  const Moment start = parse_moment(opens).value_or(Moment{});
  return !is_12_am(start) && start.minutes.value_or(0) < noon;
}

}  // namespace

void TimeSurvey::observe(std::string_view cell, Notation notation, bool holds_ranges) {
  if (is_any_time(cell)) return;
  if (!holds_ranges) {
    observe_end(cell, parse_moment(cell), notation);
    return;
  }
  for (const std::string_view range : split_ranges(cell)) {
    const auto ends = ends_of(range);
    if (!ends) continue;
    const auto [first, last] = parse_ends(ends->first, ends->second);
    observe_end(ends->first, first, notation);
    observe_end(ends->second, last, notation);
  }
}

void TimeSurvey::observe_end(std::string_view text, const std::optional<Moment>& parsed,
                             Notation notation) {
  if (const std::optional<Moment> moment = moment_in(text, parsed, notation.form)) {
    has_clock_times_ = true;
    if (moment->date) calendar_.observe(*moment->date);
    return;
  }
  const double value = parse_decimal(text).value_or(0);
  if (value == 0 || notation.unit != 0) return;
  largest_bare_ = std::max(largest_bare_, value);
  least_bare_ = std::min(least_bare_, value);
  has_fractions_ = has_fractions_ || value != std::floor(value);
  has_leading_zero_ = has_leading_zero_ || (text.size() == 4 && text.starts_with('0'));
  may_be_h_point_mm_ = may_be_h_point_mm_ && parse_moment(std::string(text) + " uhr");
  may_be_hhmm_ = may_be_hhmm_ && parse_hhmm(text);
}

void TimeSurvey::observe_duration(std::string_view cell) {
  has_clock_times_ = has_clock_times_ || parse_duration(cell);
}

std::string_view TimeSurvey::likely_unit() const {
  if (largest_bare_ == 0 || is_hhmm()) return {};
  if (largest_bare_ >= 1 && largest_bare_ <= 24 && has_fractions_ && may_be_h_point_mm_)
    return "hh.mm";
  if (largest_bare_ <= 24) return largest_bare_ < 1 ? "days" : "h";
  if (largest_bare_ >= 1e9) return "unix";
  const bool is_serial_date = largest_bare_ > 40'000 && largest_bare_ - least_bare_ < 30;
  if (largest_bare_ > 7 * minutes_in_day) return is_serial_date && has_fractions_ ? "days" : "s";
  return may_be_hhmm_ && largest_bare_ >= 1000 ? "hhmm" : "";
}

double TimeValues::duration(Piece piece, std::string_view what, Notation notation) {
  if (const std::optional<double> minutes = parse_duration(piece.text)) {
    clock_times_ = true;
    const bool is_mm_ss = notation.form == Form::mm_ss && std::ranges::count(piece.text, ':') == 1;
    return is_mm_ss ? *minutes / 60 : *minutes;
  }
  if (contains(piece.text, ':')) values_.refuse(piece, what, "a time such as 0:10");
  if (notation.unit == 0) return values_.amount(piece, what);
  clock_times_ = clock_times_ || notation.unit != 1;
  return values_.amount(piece, what) * notation.unit;
}

double TimeValues::service(Piece piece, Notation notation) {
  return duration(piece, "the service time", notation);
}

double TimeValues::moment(Piece piece, std::string_view what, Notation notation) {
  return minutes_of({piece, notation, parse_moment(piece.text)}, what, false);
}

double TimeValues::minutes_of(const End& end, std::string_view what, bool closes) {
  const bool is_hhmm = survey_.is_hhmm() && end.notation.unit == 0;
  const std::optional<Moment> moment =
      moment_in(end.piece.text, end.moment, is_hhmm ? Form::hhmm : end.notation.form);
  if (!moment) {
    if (!parse_grouped(end.piece.text, '.') && !parse_grouped(end.piece.text, ','))
      values_.refuse(end.piece, what, "a time such as 09:30");
    const double value = duration(end.piece, what, end.notation);
    if (value != 0 && end.notation.unit == 0) check_style(end.piece, what, false);
    return value;
  }
  clock_times_ = true;
  const double value =
      moment->minutes.value_or(closes ? minutes_in_day : 0) + minutes_of_date(end, *moment, what);
  if (value != 0) check_style(end.piece, what, true);
  return std::max(0.0, value);
}

double TimeValues::minutes_of_date(const End& end, const Moment& moment, std::string_view what) {
  const Calendar& calendar = survey_.calendar();
  if (!moment.date) {
    if (!calendar.spans_days()) return 0;
    file_.fail(end.piece.line, "{} is {}, but other times are on several dates; give it one too",
               what, in_quotes(end.piece.text));
  }
  const std::optional<int> days = calendar.days_after_first(*moment.date);
  if (!days) values_.refuse(end.piece, what, "a date like the stops' others, or after their first");
  if (!zone_) zone_ = moment.zone;
  return *days * minutes_in_day + (moment.zone ? zone_.value_or(0) - *moment.zone : 0);
}

void TimeValues::check_style(Piece piece, std::string_view what, bool by_clock) {
  if (windows_by_clock_.value_or(by_clock) != by_clock) {
    file_.fail(piece.line, "{} is {}, but earlier times are {}; write them all alike", what,
               in_quotes(piece.text), by_clock ? "plain numbers" : "like 09:30");
  }
  windows_by_clock_ = by_clock;
}

Window TimeValues::window(Piece opens, Piece closes, Notation of_opens, Notation of_closes) {
  return window_of({opens, of_opens, parse_moment(opens.text)},
                   {closes, of_closes, parse_moment(closes.text)}, false);
}

Window TimeValues::window_of(End opens, End closes, bool is_one_range) {
  if (is_one_range)
    std::tie(opens.moment, closes.moment) = parse_ends(opens.piece.text, closes.piece.text);
  Window window;
  if (!is_any_time(opens.piece.text)) window.opens = minutes_of(opens, "the opening time", false);
  if (!is_any_time(closes.piece.text)) window.closes = minutes_of(closes, "the closing time", true);
  if (may_mean_noon(opens.piece.text, closes.moment)) {
    file_.warn(whole_file, "a window that ends at 12 AM ends at midnight; for noon, write 12 PM");
  }
  if (window.opens <= window.closes) return window;

  const std::optional<Moment> own = parse_moment(closes.piece.text);
  const bool by_clock = closes.moment || survey_.is_hhmm() || closes.notation.form == Form::hhmm ||
                        closes.notation.unit == 60;
  const double midnight = minutes_in_day * std::floor(window.closes / minutes_in_day);
  if (!by_clock || (own && own->date) ||
      !is_overnight({window.opens - midnight, window.closes - midnight}, closes.piece.text)) {
    file_.fail(closes.piece.line, "the window closes at {}, before it opens at {}{}",
               closes.piece.text, opens.piece.text,
               by_clock ? "; write the afternoon like 17:00, and the next day like 29:00" : "");
  }
  if (window.closes != midnight && !std::exchange(has_overnight_windows_, true)) {
    file_.warn(closes.piece.line, "{} to {}, and any window like it, runs through midnight",
               opens.piece.text, closes.piece.text);
  }
  return {window.opens, window.closes + minutes_in_day};
}

std::vector<Window> TimeValues::windows(Piece ranges, Notation notation) {
  std::vector<Window> found;
  if (is_any_time(ranges.text)) return found;
  for (const std::string_view range : split_ranges(ranges.text)) {
    const auto ends = ends_of(range);
    if (!ends) file_.fail(ranges.line, "the window {} is not like 09:00-12:00", in_quotes(range));
    found.push_back(window_of({{ends->first, ranges.line}, notation},
                              {{ends->second, ranges.line}, notation}, true));
  }
  return found;
}

}  // namespace ruta::io
