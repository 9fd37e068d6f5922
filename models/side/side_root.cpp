#include "ruta/models/side/side_root.hpp"

#include <algorithm>

#include "ruta/models/side/ownership.hpp"

namespace ruta::models {

SideRoot::SideRoot(const Instance& instance, std::vector<int> vehicles_kinds)
    : kinds(std::move(vehicles_kinds)),
      vehicle_of(instance.size(), nowhere),
      position(instance.size(), nowhere),
      begins(instance.size(), nowhere),
      serves(instance.size()),
      load(instance.dimensions(), std::vector<int>(kinds.size(), nowhere)),
      full_load(load) {}

void SideRoot::finish() {
  if (space && space->home().status() == Gecode::SS_FAILED) space.reset();
  for (int stop = 0; stop < std::ssize(vehicle_of); ++stop) {
    const bool is_ordered = position[stop] != nowhere || begins[stop] != nowhere;
    is_watched.push_back(is_ordered || vehicle_of[stop] != nowhere || !serves[stop].empty());
    if (is_watched.back()) watched.push_back(stop);
    sees_order = sees_order || is_ordered;
    sees_times = sees_times || begins[stop] != nowhere;
  }
  if (!space) return;
  own = variables_by_stop(*this);
  size = Gecode::PropagatorGroup::all.size(space->home()) + space->integers.size() +
         space->booleans.size() + 1;
}

double latest_time(const Instance& instance) {
  const std::vector<Stop>& stops = instance.problem().stops;
  double latest = 0;
  for (int kind = 0; const Fleet::Kind& it : instance.fleet().kinds()) {
    // No leg is longer than the way by the depot, but for a matrix's; hence the further factor.
    double day = it.terms.shift.opens;
    for (const Stop& stop : stops) {
      const Window& last = stop.more_windows.empty() ? stop.window : stop.more_windows.back();
      day = std::max({day, last.opens, stop.release});
    }
    for (const Break& pause : *it.terms.breaks) day += pause.begins.opens + pause.duration;
    for (int stop = 0; stop < instance.size(); ++stop) {
      day += 4 * (instance.true_leg(kind, instance.depot(), stop).time +
                  instance.true_leg(kind, stop, instance.depot()).time +
                  instance.true_service(kind, instance.depot(), stop));
    }
    latest = std::max(latest, std::min(day, it.terms.shift.closes));
    ++kind;
  }
  return latest;
}

}  // namespace ruta::models
