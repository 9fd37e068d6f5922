#pragma once

#include <optional>
#include <string>

namespace ruta {

/// One way in which routes fail to be a solution.
struct Violation {
  enum class Code {
    // Of the plan as a whole.
    unknown_vehicle,
    unknown_stop,
    served_twice,
    not_served,
    lock,
    too_many_routes,
    rule,
    // Of one route by itself.
    barred_stop,
    barred_reload,
    too_many_reloads,
    delivery_without_pickup,
    pickup_without_delivery,
    order_of_collections,
    capacity,
    too_many_stops,
    closed_leg,
    length,
    driving_time,
    duration,
    late_start,
    late_stop,
    late_end,
    late_break,
    ride,
    precedence,
    not_empty,
    not_aboard,
    amount,
  };

  Code code = Code::rule;
  std::string text;          ///< One sentence, in the user's words and units.
  std::optional<int> stop;   ///< Its position in the problem.
  double amount = 0;         ///< By how much a limit is exceeded, in the user's units.
  std::optional<int> route;  ///< Its index in the solution.
};

}  // namespace ruta
