#include "ruta/search/fast/strategy/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

bool is_customer(const Instance& instance, int stop) {
  return stop >= 0 && stop < instance.size() && stop != instance.depot();
}

/// Each customer's first route, or -1.
std::vector<int> route_numbers(const Instance& instance, const Routes& routes) {
  std::vector<int> route_of(instance.size(), -1);
  for (int index = static_cast<int>(routes.size()) - 1; index >= 0; --index) {
    for (const int stop : routes[index]) {
      if (is_customer(instance, stop)) route_of[stop] = index;
    }
  }
  return route_of;
}

Route without(const Instance& instance, Route route, int stop) {
  std::erase_if(route, [&](int other) { return other == stop || other == instance.partner(stop); });
  return route;
}

bool is_feasible(const Instance& instance, const Route& route) {
  return route.empty() || route_violations(instance, route).empty();
}

/// Drops the last stop that makes the route feasible by going, or failing that its end.
Route made_feasible(const Instance& instance, Route route) {
  if (is_feasible(instance, route)) return route;
  constexpr std::size_t most_tried = 100;
  for (std::size_t left = route.size() <= most_tried ? route.size() : 0; left > 0; --left) {
    Route shorter = without(instance, route, route[left - 1]);
    if (is_feasible(instance, shorter)) return shorter;
  }
  while (!is_feasible(instance, route)) {
    for (std::size_t count = 1 + route.size() / 16; count > 0 && !route.empty(); --count) {
      route = without(instance, route, route.back());
    }
  }
  return route;
}

/// The stops of broken rules, of groups with a member absent, and of shipments that are not picked
/// up and then delivered.
std::vector<bool> misplaced_stops(const Instance& instance, const Routes& routes) {
  std::vector<bool> misplaced(instance.size());
  for (const Rule* rule : broken_rules(instance, routes)) {
    for (const int stop : rule->stops) misplaced[stop] = true;
  }
  const std::vector<int> route_of = route_numbers(instance, routes);
  for (const Rule& rule : instance.problem().rules) {
    const auto is_absent = [&](int stop) { return route_of[stop] < 0; };
    if (rule.kind != Rule::Kind::together || std::ranges::none_of(rule.stops, is_absent)) continue;
    for (const int stop : rule.stops) misplaced[stop] = true;
  }
  std::vector<int> position(instance.size());
  for (const Route& route : routes) {
    for (int index = 0; index < std::ssize(route); ++index) position[route[index]] = index;
  }
  for (const auto& [pickup, delivery, amount] : instance.problem().shipments) {
    if (misplaced[pickup] || misplaced[delivery] || route_of[pickup] != route_of[delivery] ||
        position[pickup] > position[delivery]) {
      misplaced[pickup] = misplaced[delivery] = true;
    }
  }
  return misplaced;
}

Route stops_where(const Instance& instance, const std::function<bool(int)>& condition) {
  Route stops;
  std::ranges::copy_if(instance.customers(), std::back_inserter(stops), condition);
  return stops;
}

/// The stops that are not on the route to which most of their old route went.
Route moved_stops(const Instance& instance, const Routes& given, const Routes& repaired) {
  const std::vector<int> was = route_numbers(instance, given);
  const std::vector<int> is = route_numbers(instance, repaired);
  std::map<std::pair<int, int>, int> shared;
  for (const int stop : instance.customers()) ++shared[{was[stop], is[stop]}];
  std::map<int, std::pair<int, int>> heir;  // By old route: how many went where.
  std::map<int, std::pair<int, int>> source;
  for (const auto& [routes, count] : shared) {
    if (routes.first < 0) continue;
    heir[routes.first] = std::max(heir[routes.first], {count, routes.second});
    source[routes.second] = std::max(source[routes.second], {count, routes.first});
  }
  return stops_where(instance, [&](int stop) {
    return was[stop] >= 0 &&
           (heir[was[stop]].second != is[stop] || source[is[stop]].second != was[stop]);
  });
}

}  // namespace

Draft feasible_part(const Instance& instance, const Routes& routes) {
  Draft draft;
  std::vector<bool> served(instance.size());
  for (const Route& route : routes) {
    Route& kept = draft.routes.emplace_back();
    for (const int stop : route) {
      if (!is_customer(instance, stop) || served[stop]) continue;
      served[stop] = true;
      kept.push_back(stop);
    }
  }
  // Dropping a stop may part it from its companions, or make its route late, so this repeats.
  for (Routes before; before != draft.routes;) {
    before = draft.routes;
    const std::vector<bool> misplaced = misplaced_stops(instance, draft.routes);
    for (Route& route : draft.routes) {
      std::erase_if(route, [&](int stop) { return misplaced[stop]; });
      route = made_feasible(instance, std::move(route));
    }
  }
  std::erase(draft.routes, Route{});
  const std::vector<int> route_of = route_numbers(instance, draft.routes);
  draft.absent = stops_where(instance, [&](int stop) { return route_of[stop] < 0; });
  return draft;
}

void note_repairs(Run& run, const Routes& given, const Routes& repaired) {
  const Instance& instance = run.instance();
  Routes used = given;
  std::erase(used, Route{});
  if (used == repaired) return;
  const std::vector<std::string> faults = violations(instance, given);
  std::string note = "the starting plan was repaired";
  if (!faults.empty()) note += ": " + faults.front();
  if (faults.size() > 1) note += fmt::format(" (and {} more)", faults.size() - 1);

  const std::vector<int> was = route_numbers(instance, given);
  const Route added = stops_where(instance, [&](int stop) { return was[stop] < 0; });
  if (!added.empty()) note += "; added " + list_stops(instance, added);
  const Route moved = moved_stops(instance, given, repaired);
  if (!moved.empty()) note += "; moved to another route " + list_stops(instance, moved);
  run.note(note);
}

}  // namespace ruta
