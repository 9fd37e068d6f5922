#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// Routes by vehicle, with what else is known of them.
struct DrivenPlan {
  Routes routes;
  Amounts amounts;
  /// By route: when it was to begin at its start, at each stop and at its end. Where there are no
  /// such times, they are those of itinerary().
  std::vector<std::vector<double>> begins;
  /// By route: what it carries, on leaving its start and each stop, for orders that have been
  /// cancelled; or nothing.
  Amounts dead_loads;
  Route aboard;  ///< The stops beyond a reload whose goods are on their vehicles already.
};

struct Replanning {
  Problem problem;
  DrivenPlan start;  ///< The driven plan in that problem's stops.
};

/// The day as it stands at `now`. What the driven plan had begun by then is done, unless `done`
/// says what really was. Goods stay on their vehicles, and those on one that is not available
/// become shipments from where it stands. Such pickups, each Vehicle::at, and the parts of split
/// orders that have left become further stops.
Replanning planned_again(const Instance& day, double now, DrivenPlan driven,
                         const std::optional<DrivenPlan>& done = {});

/// A part of a split order that an earlier planning made a stop of its own: "Mill (2)".
struct OrderPart {
  std::string id;
  int order = 0;
  std::vector<double> amount;
};

/// The problem with those stops again.
Problem with_parts(const Instance& day, std::vector<OrderPart> parts);

/// The problem with these locks. A locked part of a split order becomes a further stop.
Problem with_locks(const Instance& day, DrivenPlan locks);

/// The id of the stop that stands for Vehicle::at.
std::string position_id(std::string_view vehicle);
/// The id of the stop that stands for the goods of cancelled orders on a vehicle.
std::string dead_load_id(std::string_view vehicle);
/// The id of the stop at which a stop's goods are fetched from a vehicle.
std::string fetch_id(std::string_view stop, std::string_view vehicle);

}  // namespace ruta
