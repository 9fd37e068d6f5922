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

namespace {

/// With a matrix, any leg may be the longest. Otherwise none is longer than the way by the depot,
/// but for its rounding.
double longest_drive_to(const Instance& instance, int kind, int stop, double from_depot) {
  const Problem& problem = instance.problem();
  if (problem.metric != Metric::matrix && problem.travel_times.empty() && problem.profiles.empty())
    return 1.01 * (from_depot + instance.true_leg(kind, instance.depot(), stop).time) + 2;
  double longest = 0;
  for (int from = 0; from < instance.size(); ++from) {
    const double time = from == stop ? 0 : instance.true_leg(kind, from, stop).time;
    longest = std::max(longest, time < unlimited ? time : 0);
  }
  return longest;
}

/// Each customer may come after a reload.
double longest_work(const Instance& instance, int kind) {
  double farthest = 0;
  for (int stop = 0; stop < instance.size(); ++stop)
    farthest = std::max(farthest, instance.true_leg(kind, stop, instance.depot()).time);
  double customers = 0;
  double reload = 0;
  for (int stop = 0; stop < instance.size(); ++stop) {
    const double call = longest_drive_to(instance, kind, stop, farthest) +
                        instance.true_service(kind, anywhere, stop);
    customers += instance.is_customer(stop) ? call : 0;
    reload = std::max(reload, instance.is_customer(stop) ? 0 : call);
  }
  return customers + reload * (instance.has_reloads() ? instance.size() : 1);
}

}  // namespace

double latest_time(const Instance& instance) {
  double last_opening = 0;
  for (const Stop& stop : instance.problem().stops) {
    const Window& last = stop.more_windows.empty() ? stop.window : stop.more_windows.back();
    last_opening = std::max({last_opening, last.opens, stop.release});
  }
  double latest = 0;
  for (int kind = 0; kind < std::ssize(instance.fleet().kinds()); ++kind) {
    const Vehicle& terms = instance.fleet().kinds()[kind].terms;
    double day = std::max(terms.shift.opens, last_opening);
    for (const Break& pause : *terms.breaks) {
      day += pause.duration +
             (pause.more_windows.empty() ? pause.begins : pause.more_windows.back()).opens;
    }
    // Traffic and rests may stretch the work, and a vehicle under way may end after its shift.
    const double stretch = instance.is_walked() ? 10 : 1;
    const bool is_closed = terms.shift.closes < unlimited && instance.history(kind) == nullptr;
    day = std::max(day, instance.problem().now.value_or(0));
    latest = std::max(
        latest, is_closed ? terms.shift.closes : day + stretch * longest_work(instance, kind));
  }
  return latest;
}

}  // namespace ruta::models
