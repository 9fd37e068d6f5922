#pragma once

#include <string>
#include <string_view>

#include "ruta/io/json.hpp"

namespace ruta::io {

inline constexpr int deepest_json = 16;
inline constexpr int most_json_members = 2000;  ///< Of one object.

/// Throws InputError if the text nests too deeply or an object has too many members. It does not
/// parse, so it is quick. Returns the number of members in all.
std::size_t check_json_limits(std::string_view text, const std::string& source);

/// Keeps the members' order. Throws InputError, also for a member that is given twice and for a
/// later format_version.
Json parse_strictly(std::string_view text, const std::string& source);

/// Throws InputError about the value at this path, such as "stops[3].demand".
[[noreturn]] void refuse_at(const std::string& path, std::string_view fault);

}  // namespace ruta::io
