#pragma once

#include <string>
#include <string_view>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

namespace ruta {

/// The whole record of a run, as in a .json output.
std::string format_record(const Instance& instance, const Record& record);

/// The inverse of format_record(). Members that it does not know are skipped, so callers may add
/// their own. Throws InputError, naming `source`.
Record parse_record(std::string_view json, const std::string& source);

}  // namespace ruta
