#include "ruta/problem/obstacles.hpp"

#include <algorithm>
#include <array>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/splitting.hpp"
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
  return journey.is_excused ||
         (!journey.is_late() &&
          journey.day.duration() <= journey.vehicle.terms.max_duration.value_or(unlimited) + 1e-9);
}

bool keeps_ride(const Instance& instance, const Journey& journey) {
  const std::size_t last = journey.calls.size() - 2;
  return journey.ride_to(instance, last).value_or(0) <=
         instance.max_ride(journey.calls[last]) + 1e-6;
}

/// A vehicle that is under way goes on from what it has done.
Route route_for(const Instance& instance, int kind, const Route& task) {
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  Route route = vehicle.underway ? vehicle.locked : Route{};
  std::ranges::copy_if(task, std::back_inserter(route),
                       [&](int stop) { return !instance.is_done(stop); });
  return route;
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
    const bool is_split = instance.units(stop) > 1;
    if (is_split && units_that_fit(instance, stop, kind) == 0) return false;
    for (int dimension = 0; !is_split && dimension < instance.dimensions(); ++dimension) {
      const double most = std::max({it.demand[dimension], instance.true_shipped(stop, dimension),
                                    it.collect.empty() ? 0 : it.collect[dimension]});
      if (exceeds(most, capacity[dimension])) return false;
    }
  }
  return may_serve_all(instance, kind, task);
}

std::optional<std::string> obstacle_of(const Instance& instance, int stop) {
  constexpr std::array reasons{"no vehicle has the skill", "too heavy for any vehicle",
                               "too far for any vehicle", "window out of reach", "ride too long"};
  const Route task = task_of(instance, stop);
  std::size_t furthest = 0;  // The most tests that a kind has passed.
  for (int kind = 0; kind < std::ssize(instance.fleet().kinds()) && furthest < reasons.size();
       ++kind) {
    if (!may_serve_all(instance, kind, task)) continue;
    furthest = std::max<std::size_t>(furthest, 1);
    if (!can_carry(instance, kind, task)) continue;
    const Journey journey(instance, route_for(instance, kind, task), kind);
    const std::array passes{is_within_reach(journey, instance.problem()), is_in_time(journey),
                            keeps_ride(instance, journey)};
    furthest =
        std::max<std::size_t>(furthest, 2 + (std::ranges::find(passes, false) - passes.begin()));
  }
  const auto has_skills = [&](const Fleet::Kind& kind) {
    return std::ranges::includes(kind.terms.skills, instance.problem().stops[stop].skills);
  };
  if (furthest == 0 && instance.problem().now &&
      std::ranges::any_of(instance.fleet().kinds(), has_skills))
    return "no vehicle is left to take it";
  return furthest < reasons.size() ? std::optional(reasons[furthest]) : std::nullopt;
}

}  // namespace ruta
