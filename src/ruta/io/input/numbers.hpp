#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

// Each function gives nothing unless the whole text is a finite value of its kind.
namespace ruta::io {

/// As programs write them: -12, 0.5, 1e3.
std::optional<double> parse_number(std::string_view text);

/// 12, or 12.0.
std::optional<std::int64_t> parse_whole(std::string_view text);

/// As spreadsheets show them, with the given decimal mark: 1,234.5 or 1.234,5 or 1 234,5.
std::optional<double> parse_grouped(std::string_view text, char decimal_mark);

/// Minutes after midnight, from 9:30, 09:30:15, 2:30 PM, or 25:00 for the next day.
std::optional<double> parse_clock(std::string_view text);

}  // namespace ruta::io
