#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/timetable.hpp"

namespace ruta {

/// The day so far of a vehicle that is under way. These are facts, which no plan changes.
struct History {
  History(const Instance& instance, int kind);

  std::vector<Timetable::Times> times;  ///< At its start, and at each locked stop.
  std::vector<Timetable::Pause> pauses;
  std::uint64_t breaks_had = 0;  ///< A bit for each.
  double late_cost = 0;
  double time_saved = 0;  ///< By how much it has been quicker than its drives and services.
  double driving = 0;
  double unrested = 0;          ///< The driving since its last rest.
  bool has_first_part = false;  ///< Of its next rest.
};

/// The stops of a route under way whose goods would not be where the route takes them to be.
std::vector<int> misloaded_stops(const Instance& instance, int kind, std::span<const int> route);

}  // namespace ruta
