#pragma once

#include "ruta/api/request.hpp"
#include "ruta/api/values.hpp"
#include "ruta/io/input/cells/times.hpp"

namespace ruta::api {

/// A time with a unit puts all of the problem's times in minutes.
inline void note_unit_of_time(ReadOptions& reading, std::string_view text) {
  reading.clock_times = reading.clock_times || io::names_unit_of_time(text);
}

template <class Value>
Setter into_time(ReadOptions& reading, std::optional<Value>& target,
                 std::optional<Value> (*parse)(std::string_view), const char* wanted) {
  return {{.kind = ValueType::Kind::time, .pair_mark = std::is_same_v<Value, Window> ? '-' : '\0'},
          [&reading, &target, parse, wanted](const std::string& text) {
            target = parse(text);
            if (!target) throw BadValue(wanted);
            note_unit_of_time(reading, text);
          }};
}

OptionGroup hours_options(ReadOptions& reading);
OptionGroup order_options(ReadOptions& reading);

}  // namespace ruta::api
