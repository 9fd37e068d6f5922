#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "ruta/io/input/text.hpp"
#include "ruta/problem/problem.hpp"

// Times as flags and cells write them.
namespace ruta::io {

/// A number, or hours and minutes as minutes: 480 or 8:00.
std::optional<double> parse_time(std::string_view text);

/// The two ends of 09:00-12:00.
std::optional<std::pair<std::string_view, std::string_view>> split_range(std::string_view text);

/// Its length and the window in which it begins: 0:30@11:30-14:00.
std::optional<Break> parse_break(std::string_view text);

/// The items of a list in one cell, parted by any of `separators`.
std::vector<std::string_view> split_list(std::string_view text, std::string_view separators);

/// Several ranges or breaks in one cell: parted by ; | or a comma, or by spaces alone.
std::vector<std::string_view> split_ranges(std::string_view text);

}  // namespace ruta::io
