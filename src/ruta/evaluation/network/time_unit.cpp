#include "ruta/evaluation/network/time_unit.hpp"

#include <algorithm>

#include "ruta/problem/tolerance.hpp"

namespace ruta {
namespace {

/// Whether a route may have to begin after its depot has closed.
bool may_load_too_late(const Instance& instance) {
  const std::vector<Stop>& stops = instance.problem().stops;
  double first_closing = unlimited;
  for (const Stop& stop : stops) {
    if (stop.is_depot) first_closing = std::min(first_closing, stop.window.closes);
  }
  const auto is_released_late = [&](const Stop& stop) {
    return stop.release > 0 && stop.release >= first_closing;
  };
  const auto starts_late = [&](const Fleet::Kind& kind) {
    return kind.start != anywhere && kind.terms.shift.opens > stops[kind.start].window.closes;
  };
  return std::ranges::any_of(stops, is_released_late) ||
         std::ranges::any_of(instance.fleet().kinds(), starts_late);
}

/// The latest time that a vehicle may have to wait for, or the longest that it may stand.
double latest_opening(const Instance& instance) {
  double latest = 0;
  for (const Stop& stop : instance.problem().stops) {
    const Window& last = stop.more_windows.empty() ? stop.window : stop.more_windows.back();
    latest = std::max({latest, last.opens, stop.release, stop.service});
  }
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    latest = std::max(latest, kind.terms.shift.opens);
    for (const Break& pause : *kind.terms.breaks) {
      const Window& last = pause.more_windows.empty() ? pause.begins : pause.more_windows.back();
      latest = std::max({latest, last.opens, pause.duration});
    }
  }
  return latest;
}

/// For the slowest vehicle, the middle one of some drives from the depot. Drives that dwarf the
/// others must not coarsen them.
double typical_drive(const Instance& instance) {
  constexpr int samples = 15;
  double slowest = 0;
  for (int kind = 0; kind < std::ssize(instance.fleet().kinds()); ++kind) {
    std::vector<double> drives;
    for (int stop = 0; stop < instance.size(); stop += 1 + instance.size() / samples) {
      const double time = instance.true_leg(kind, instance.depot(), stop).time;
      if (stop != instance.depot() && time != unlimited) drives.push_back(time);
    }
    std::ranges::sort(drives);
    if (!drives.empty()) slowest = std::max(slowest, drives[(drives.size() - 1) / 2]);
  }
  return slowest;
}

double fine_scale(const Instance& instance, double ceiling) {
  const double horizon = std::max(4 * latest_opening(instance), 1000 * typical_drive(instance));
  double scale = 1e9;
  while (scale > 1 && horizon * scale > ceiling) scale /= 10;
  return scale;
}

}  // namespace

TimeUnit::TimeUnit(const Instance& instance, Features features, int stops)
    : instance_(instance),
      stops_(stops),
      ceiling_(leg_ceiling(instance.size())),
      times_whole_shifts_(
          features.has_any(duration_features | Features{Feature::breaks, Feature::several_windows,
                                                        Feature::handling}) ||
          instance.is_walked() || may_load_too_late(instance)),
      is_instances_(
          !times_whole_shifts_ &&
          !features.has_any({Feature::own_speeds, Feature::profiles, Feature::max_driving_time})),
      scale_(is_instances_ ? instance.time_scale()
                           : fine_scale(instance, static_cast<double>(ceiling()))) {
  if (is_instances_) return;
  // A drive that is worked out from a rounded distance is too long by as much.
  double per_call = 4;
  std::size_t breaks = 0;
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    const double speed = kind.terms.speed.value_or(instance.problem().speed);
    if (!instance.distances_are_exact() &&
        (kind.terms.speed || instance.problem().travel_times.empty()))
      per_call = std::max(per_call, 4 + pace(speed));
    breaks = std::max(breaks, kind.terms.breaks->size());
  }
  const double calls = stops + 2 + static_cast<double>(breaks);
  const auto most = static_cast<double>(ceiling());
  slack_ = static_cast<Time>(
      std::min(most, per_call * calls + 2 * static_cast<double>(binary_noise) * most));
}

Bound TimeUnit::bound(double limit) const {
  if (is_instances_) return arrival_bound(instance_, limit, stops_);
  const Time scaled = down(limit);
  if (scaled == no_limit) return {};
  return {std::min(scaled, ceiling() - 1), scaled + slack_};
}

}  // namespace ruta
