#include "ruta/problem/obstacles.hpp"

#include <algorithm>
#include <array>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/tolerance.hpp"

namespace ruta {
namespace {

bool may_serve_all(const Instance& instance, int kind, const Route& task) {
  return std::ranges::all_of(task,
                             [&](int stop) { return instance.fleet().may_serve(kind, stop); });
}

bool is_within_reach(const Journey& journey, const Problem& problem) {
  const Vehicle& terms = journey.vehicle.terms;
  return !journey.has_closed_leg && !exceeds(journey.driving_time, terms.max_driving_time) &&
         !exceeds(journey.shown.back(), terms.max_odometer) &&
         !exceeds(journey.driven.back(), std::min(terms.max_distance, problem.max_length));
}

bool is_in_time(const Journey& journey) {
  return !journey.is_late() &&
         journey.day.duration() <= journey.vehicle.terms.max_duration.value_or(unlimited) + 1e-9;
}

}  // namespace

Route task_of(const Instance& instance, int stop) {
  const int partner = instance.partner(stop);
  if (partner < 0) return {stop};
  return instance.is_pickup(stop) ? Route{stop, partner} : Route{partner, stop};
}

bool can_carry(const Instance& instance, int kind, const Route& task) {
  const std::vector<double>& capacity = instance.fleet().kinds()[kind].terms.capacity;
  for (const int stop : task) {
    const Stop& it = instance.problem().stops[stop];
    for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
      const double most = std::max({it.demand[dimension], instance.true_shipped(stop, dimension),
                                    it.collect.empty() ? 0 : it.collect[dimension]});
      if (exceeds(most, capacity[dimension])) return false;
    }
  }
  return may_serve_all(instance, kind, task);
}

std::optional<std::string> obstacle_of(const Instance& instance, int stop) {
  constexpr std::array reasons{"no vehicle has the skill", "too heavy for any vehicle",
                               "too far for any vehicle", "window out of reach"};
  const Route task = task_of(instance, stop);
  std::size_t furthest = 0;  // The most tests that a kind has passed.
  for (int kind = 0; kind < std::ssize(instance.fleet().kinds()) && furthest < reasons.size();
       ++kind) {
    if (!may_serve_all(instance, kind, task)) continue;
    furthest = std::max<std::size_t>(furthest, 1);
    if (!can_carry(instance, kind, task)) continue;
    const Journey journey(instance, task, kind);
    furthest = std::max<std::size_t>(furthest, !is_within_reach(journey, instance.problem()) ? 2
                                               : is_in_time(journey)                         ? 4
                                                                                             : 3);
  }
  return furthest < reasons.size() ? std::optional(reasons[furthest]) : std::nullopt;
}

}  // namespace ruta
