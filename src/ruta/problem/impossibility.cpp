#include "ruta/problem/impossibility.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/obstacles.hpp"
#include "ruta/problem/shortest_paths.hpp"
#include "ruta/problem/tolerance.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

std::vector<int> kinds_that_carry(const Instance& instance, const Route& task) {
  std::vector<int> kinds;
  for (int kind = 0; kind < std::ssize(instance.fleet().kinds()); ++kind) {
    if (can_carry(instance, kind, task)) kinds.push_back(kind);
  }
  return kinds;
}

void reject_if_none_carries(const Instance& instance, int stop) {
  const std::vector<Fleet::Kind>& kinds = instance.fleet().kinds();
  if (!kinds_that_carry(instance, task_of(instance, stop)).empty()) return;
  const Stop& it = instance.problem().stops[stop];
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    const double load = std::max({it.demand[dimension], instance.true_shipped(stop, dimension),
                                  it.collect.empty() ? 0 : it.collect[dimension]});
    double capacity = 0;
    for (const Fleet::Kind& kind : kinds)
      capacity = std::max(capacity, kind.terms.capacity[dimension]);
    if (!exceeds(load, capacity) || instance.units(stop) > 1) continue;
    throw InfeasibleError(
        {.code = Diagnostic::Code::stop_too_heavy,
         .text = fmt::format("stop {} alone has a {} of {}, over the {}capacity of {}", it.id,
                             load_name(instance, dimension), format_number(load),
                             kinds.size() > 1 ? "largest " : "", format_number(capacity)),
         .field = load_name(instance, dimension),
         .stop = it.id,
         .amount = load - capacity});
  }
  throw InfeasibleError(
      {.code = Diagnostic::Code::stop_without_vehicle,
       .text = fmt::format(
           "no vehicle can serve stop {}: {}{}", it.id, obstacle_of(instance, stop).value_or(""),
           it.skills.empty() ? "" : fmt::format(" (it needs {})", fmt::join(it.skills, ", "))),
       .stop = it.id});
}

/// What the vehicles that hold most hold together, if share(kind) is what one does.
long double fleet_total(const Instance& instance,
                        const std::function<double(const Vehicle&)>& share) {
  std::vector<std::pair<double, int>> shares;
  for (const Fleet::Kind& kind : instance.fleet().kinds())
    shares.emplace_back(share(kind.terms), kind.count);
  std::ranges::sort(shares, std::greater());
  long double total = 0;
  int left = instance.problem().vehicles.value_or(instance.fleet().size());
  for (const auto& [each, count] : shares) {
    if (std::min(left, count) > 0) total += static_cast<long double>(each) * std::min(left, count);
    left -= count;
  }
  return total;
}

void reject_too_much(const Instance& instance, const Route& required, int dimension) {
  const Problem& problem = instance.problem();
  long double total = 0;
  for (const int stop : required) total += problem.stops[stop].demand[dimension];
  const long double room = fleet_total(instance, [&](const Vehicle& terms) {
    return terms.capacity[dimension] * most_trips(terms);
  });
  if (!exceeds(total * (1 - binary_noise), static_cast<double>(room))) return;
  const Fleet& fleet = instance.fleet();
  throw InfeasibleError(
      {.code = Diagnostic::Code::too_much_load,
       .text = fmt::format(
           "the total {} is {}, but the vehicles carry {} at most{}",
           load_name(instance, dimension), format_number(static_cast<double>(total)),
           format_number(static_cast<double>(room)),
           fleet.is_numbered() ? ""
                               : fmt::format(" ({} of capacity {})", fleet.size(),
                                             format_number(problem.capacity[dimension]))),
       .field = load_name(instance, dimension),
       .amount = static_cast<double>(total - room)});
}

void reject_too_many_stops(const Instance& instance, const Route& required) {
  const long double most = fleet_total(
      instance, [](const Vehicle& terms) { return terms.max_stops.value_or(most_stops); });
  if (static_cast<long double>(required.size()) <= most) return;
  const Fleet& fleet = instance.fleet();
  throw InfeasibleError(
      {.code = Diagnostic::Code::too_many_stops,
       .text = fmt::format(
           "there are {} stops, but the vehicles make {} at most{}", required.size(),
           static_cast<std::int64_t>(most),
           fleet.is_numbered()
               ? ""
               : fmt::format(" ({} x {})", fleet.size(), instance.problem().max_stops.value_or(0))),
       .amount = static_cast<double>(required.size() - most)});
}

/// Sums of shortest paths carry the error of every leg.
bool clearly_exceeds(double sum, double limit) {
  return exceeds(sum * (1 - 1e-12), limit);
}

std::optional<Diagnostic> too_far(const Instance& instance, const Route& task, int kind) {
  const Problem& problem = instance.problem();
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  const auto shortest = [&](int from, int to) {
    return shortest_path(instance, kind, from, to, &Leg::distance);
  };
  const double out = shortest(vehicle.start, task.front());
  const double back = shortest(task.back(), vehicle.end);
  const double distance = out + shortest(task.front(), task.back()) + back;
  if (distance == unlimited) {
    const std::string stops = list_stops(instance, task);
    return Diagnostic{.code = Diagnostic::Code::closed_legs,
                      .text = fmt::format("every way {} has a closed leg",
                                          out == unlimited ? "from the depot to stop " + stops
                                                           : "on from stop " + stops)};
  }
  double length = distance;
  for (const int stop : task)
    length += instance.length_includes_service() ? problem.stops[stop].service : 0;
  for (const auto& [sum, limit] :
       {std::pair(length, problem.max_length), std::pair(distance, vehicle.terms.max_distance)}) {
    if (!clearly_exceeds(sum, limit)) continue;
    return Diagnostic{
        .code = Diagnostic::Code::too_far,
        .text = fmt::format(
            "any route through stop {} has a length of {} or more, over the limit of {}",
            list_stops(instance, task), format_cost(sum), format_number(limit)),
        .amount = sum - limit};
  }
  return std::nullopt;
}

std::optional<Diagnostic> too_late(const Instance& instance, const Route& task, int kind) {
  const Problem& problem = instance.problem();
  const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
  Route visits = task;
  visits.push_back(vehicle.end);
  int here = vehicle.start;
  double work = here == anywhere ? 0 : problem.stops[here].service;
  double clock = vehicle.terms.shift.opens + work;
  for (std::size_t index = 0; index < visits.size(); ++index) {
    const bool is_end = index == task.size();
    const double drive = shortest_path(instance, kind, std::exchange(here, visits[index]),
                                       visits[index], &Leg::time);
    const Stop stop =
        is_end ? Stop{.id = "its end", .window = vehicle.terms.shift} : problem.stops[here];
    clock = std::max({clock + drive, stop.window.opens, stop.release});
    const double deadline = is_end ? last_closing(stop) : instance.deadline(here);
    if (clearly_exceeds(clock, deadline)) {
      return Diagnostic{.code = Diagnostic::Code::too_late,
                        .text = fmt::format(
                            "a route through stop {} reaches {} at {} at the earliest, {}after its "
                            "window closes at {}",
                            list_stops(instance, task), stop.id, format_time(problem, clock),
                            deadline > last_closing(stop) ? "too long " : "",
                            format_time(problem, last_closing(stop))),
                        .field = is_end ? "shift" : "window",
                        .amount = clock - deadline};
    }
    clock += stop.service;
    work += drive + stop.service;
  }
  const double most = vehicle.terms.max_duration.value_or(unlimited);
  if (!clearly_exceeds(work, most)) return std::nullopt;
  return Diagnostic{
      .code = Diagnostic::Code::shift_too_short,
      .text = fmt::format("a route through stop {} lasts {} or more, over the limit of {}",
                          list_stops(instance, task), format_time(problem, work),
                          format_time(problem, most)),
      .amount = work - most};
}

std::optional<Diagnostic> ride_too_long(const Instance& instance, const Route& task, int kind) {
  const double most = instance.max_ride(task.front());
  if (most == unlimited) return std::nullopt;
  const Problem& problem = instance.problem();
  const double last_boarding =
      instance.deadline(task[0]) + instance.true_service(kind, anywhere, task[0]);
  const double least = std::max(shortest_path(instance, kind, task[0], task[1], &Leg::time),
                                problem.stops[task[1]].window.opens - last_boarding);
  if (!clearly_exceeds(least, most)) return std::nullopt;
  return Diagnostic{
      .code = Diagnostic::Code::ride_too_long,
      .text = fmt::format("the ride from {} to {} lasts {} or more, over the limit of {}",
                          instance.id(task[0]), instance.id(task[1]), format_time(problem, least),
                          format_time(problem, most)),
      .amount = least - most};
}

void reject_if_out_of_reach(const Instance& instance, const Route& task) {
  std::optional<Diagnostic> reason;
  const std::vector<int> kinds = kinds_that_carry(instance, task);
  for (const int kind : kinds) {
    // A vehicle under way may have been quicker than any route could be.
    if (instance.history(kind) != nullptr) return;
    reason = too_far(instance, task, kind);
    if (!reason) reason = ride_too_long(instance, task, kind);
    if (!reason) reason = too_late(instance, task, kind);
    if (!reason) return;
  }
  Diagnostic last = reason.value_or(Diagnostic{.code = Diagnostic::Code::stop_without_vehicle});
  last.stop = instance.id(task.front());
  if (kinds.size() > 1) last.text += "; no other vehicle can serve it either";
  throw InfeasibleError(std::move(last));
}

void reject_unreachable_stops(const Instance& instance, const Route& required) {
  if (!instance.is_order_limited() || !shortest_paths_are_affordable(instance)) return;
  int searches = instance.size() <= 1000 ? 60 : 3;
  for (const int stop : required) {
    if (instance.partner(stop) >= 0 && !instance.is_pickup(stop)) continue;
    if (!obstacle_of(instance, stop)) continue;
    reject_if_out_of_reach(instance, task_of(instance, stop));
    searches -= static_cast<int>(instance.fleet().kinds().size());
    if (searches <= 0) return;
  }
}

/// Whether nothing that follows a route's beginning can mend this fault of it.
bool is_beyond_mending(const Violation& fault) {
  using enum Violation::Code;
  return fault.code == barred_stop || fault.code == late_stop || fault.code == capacity ||
         fault.code == order_of_collections || fault.code == precedence;
}

void reject_broken_locks(const Instance& instance) {
  const Problem& problem = instance.problem();
  for (int vehicle = 0; vehicle < std::ssize(problem.locked); ++vehicle) {
    const Route& locked = problem.locked[vehicle];
    for (const Violation& fault : check_route(instance, locked, vehicle)) {
      if (!is_beyond_mending(fault)) continue;
      throw InfeasibleError({.code = Diagnostic::Code::broken_lock,
                             .text = fmt::format("in the locked part of {}, {}",
                                                 route_name(instance, vehicle), fault.text),
                             .stop = fault.stop ? instance.id(*fault.stop) : "",
                             .vehicle = instance.fleet().id(vehicle),
                             .amount = fault.amount});
    }
  }
}

}  // namespace

void reject_if_impossible(const Instance& instance) {
  reject_broken_locks(instance);
  const Route required = instance.required_customers();
  for (const int stop : required) reject_if_none_carries(instance, stop);
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    reject_too_much(instance, required, dimension);
  }
  reject_too_many_stops(instance, required);
  reject_unreachable_stops(instance, required);
}

}  // namespace ruta
