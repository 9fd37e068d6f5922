#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

// Each function gives nothing unless the whole text is a finite value of its kind.
namespace ruta::io {

/// As programs write them: -12, 0.5, 1e3.
std::optional<double> parse_number(std::string_view text);

/// 12, or 12.0.
std::optional<std::int64_t> parse_whole(std::string_view text);

/// As spreadsheets show them, with the given decimal mark: 1,234.5 or 1.234,5 or 1 234,5.
std::optional<double> parse_grouped(std::string_view text, char decimal_mark);

/// With no groups of thousands, so that either mark is the decimal one.
std::optional<double> parse_decimal(std::string_view text);

/// -48.5, 48,5° S or 48°30'00"S. `hemispheres` is "NS" or "EW".
std::optional<double> parse_degrees(std::string_view text, std::string_view hemispheres);

/// The two coordinates of "48.21, 16.37" or "POINT (16.37 48.21)", as they come.
std::optional<std::pair<std::string_view, std::string_view>> split_position(std::string_view text);

}  // namespace ruta::io
