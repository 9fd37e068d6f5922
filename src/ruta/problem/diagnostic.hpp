#pragma once

#include <optional>
#include <string>
#include <vector>

namespace ruta {

/// What is wrong with a problem or doubtful about it. A member is empty where it does not apply.
struct Diagnostic {
  enum class Code {
    // The input is refused.
    bad_input,  ///< An option, an output, or a problem as a whole.
    bad_file,
    missing_value,
    bad_value,
    bad_stop,
    bad_vehicle,
    // The problem has no solution.
    conflict,  ///< No one stop or total is to blame.
    stop_too_heavy,
    stop_without_vehicle,
    too_much_load,
    too_many_stops,
    closed_legs,
    too_far,
    too_late,
    shift_too_short,
    broken_lock,
    // The problem is read, but perhaps not as it was meant.
    warning,
    note,
    ride_too_long,  ///< The problem has no solution.
  };

  Code code = Code::bad_input;
  std::string text;  ///< The whole message.
  std::string file;
  std::size_t line = 0;  ///< From 1.
  std::string field;     ///< The column, keyword or quantity.
  std::string stop;      ///< An id.
  std::string vehicle;
  std::optional<double> amount;    ///< By how much a limit is exceeded, in the user's units.
  std::vector<std::string> stops;  ///< The ids, where it is about several.
};

}  // namespace ruta
