#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "ruta/io/input/cells/dates.hpp"
#include "ruta/problem/problem.hpp"

// Times as flags and cells write them, each taken by itself. All come out as minutes.
namespace ruta::io {

inline constexpr double minutes_in_day = 1440;
inline constexpr double noon = 720;

/// A time of day, a date, or both.
struct Moment {
  std::optional<double> minutes;  ///< After midnight.
  std::optional<Date> date;
  std::optional<double> zone;  ///< Minutes ahead of UTC.
  bool names_half = false;     ///< It says AM or PM.
};

/// 9:30, 25:00, 9h30, 9am, 2.30 p.m., noon, 2026-03-02T09:30+01:00. Not a bare number.
std::optional<Moment> parse_moment(std::string_view text);

/// 0930 or 930.
std::optional<double> parse_hhmm(std::string_view text);

/// 0:10, 10 min, 1 h 30 or PT90S. Not a bare number.
std::optional<double> parse_duration(std::string_view text);

/// A duration, or a bare number as it is.
std::optional<double> parse_time(std::string_view text);

/// Whether a time, a range or a break is more than bare numbers: 8:00, 8h, 0800-1600, 9am-5pm.
bool names_unit_of_time(std::string_view text);

/// Whether the cell says that any time will do.
bool is_any_time(std::string_view text);

/// The two ends of 09:00-12:00, 9am to 12pm or "before noon". Each is empty, a moment or a number.
std::optional<std::pair<std::string_view, std::string_view>> split_range(std::string_view text);

/// Lets the ends of a range share what only one of them says: "1-3 PM", "2026-03-02 9:00-12:00".
/// One that is a bare number and cannot be an hour stays empty.
std::pair<std::optional<Moment>, std::optional<Moment>> parse_ends(std::string_view opens,
                                                                   std::string_view closes);

/// Whether a window that closes before it opens runs through the night, and is no slip.
bool is_overnight(Window window, std::string_view closes);

/// 09:00-12:00 or 540-720, as a flag gives it.
std::optional<Window> parse_window(std::string_view text);

/// Its length and the window in which it begins: 0:30@11:30-14:00.
std::optional<Break> parse_break(std::string_view text);

/// Its length and the driving after which it is owed, 0:45@4:30; or "eu".
std::optional<RestRule> parse_rest(std::string_view text);

/// Several ranges or breaks in one cell: parted by ; | a comma or "and", or by spaces alone.
std::vector<std::string_view> split_ranges(std::string_view text);

}  // namespace ruta::io
