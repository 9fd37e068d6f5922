#include "ruta/problem/impossibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/tolerance.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

void reject_heavy_stops(const Instance& instance, int dimension) {
  const Problem& problem = instance.problem();
  const double capacity = problem.capacity[dimension];
  long double total = 0;
  for (const int stop : instance.customers()) {
    const double demand = problem.stops[stop].demand[dimension];
    const double most = std::max(demand, instance.true_shipped(stop, dimension));
    if (exceeds(most, capacity)) {
      throw InfeasibleError(fmt::format("stop {} alone has a {} of {}, over the capacity of {}",
                                        instance.id(stop), load_name(instance, dimension),
                                        format_number(most), format_number(capacity)));
    }
    total += demand;
  }
  if (problem.vehicles && exceeds(total * (1 - binary_noise), *problem.vehicles * capacity)) {
    throw InfeasibleError(fmt::format(
        "the total {} is {}, but the vehicles carry {} at most ({} of capacity {})",
        load_name(instance, dimension), format_number(static_cast<double>(total)),
        format_number(*problem.vehicles * capacity), *problem.vehicles, format_number(capacity)));
  }
}

void reject_too_many_stops(const Instance& instance) {
  const Problem& problem = instance.problem();
  if (!problem.vehicles || !problem.max_stops) return;
  const std::int64_t most = std::int64_t{*problem.vehicles} * *problem.max_stops;
  if (std::ssize(instance.customers()) <= most) return;
  throw InfeasibleError(
      fmt::format("there are {} stops, but the vehicles make {} at most ({} x {})",
                  instance.customers().size(), most, *problem.vehicles, *problem.max_stops));
}

/// Shortest paths from and to the depot, and between two stops. A detour may be shorter than the
/// direct leg where distances are rounded or given, so only these are lower bounds.
class ShortestPaths {
 public:
  using Leg = std::function<double(int, int)>;

  ShortestPaths(const Instance& instance, Leg leg)
      : instance_(instance),
        leg_(std::move(leg)),
        outward_(from(instance.depot(), leg_)),
        back_(from(instance.depot(), [this](int to, int start) { return leg_(start, to); })) {}

  /// Whether they cost little enough to find.
  static bool affordable(const Instance& instance) {
    return is_direct(instance) || instance.size() <= 5000;
  }

  [[nodiscard]] double between(int start, int end) const {
    if (start == instance_.depot()) return outward_[end];
    if (end == instance_.depot()) return back_[start];
    return is_direct(instance_) ? leg_(start, end) : from(start, leg_)[end];
  }

 private:
  static bool is_direct(const Instance& instance) {
    const Problem& problem = instance.problem();
    return (problem.metric == Metric::euclidean || problem.metric == Metric::great_circle) &&
           problem.rounding == Rounding::exact && problem.travel_times.empty();
  }

  /// Dijkstra's algorithm; a route never passes through the depot.
  [[nodiscard]] std::vector<double> from(int source, const Leg& leg) const {
    std::vector<double> least(instance_.size());
    for (const int stop : instance_.customers()) least[stop] = leg(source, stop);
    std::vector<int> open = is_direct(instance_) ? std::vector<int>{} : instance_.customers();
    while (!open.empty()) {
      const auto nearest =
          std::ranges::min_element(open, {}, [&](int stop) { return least[stop]; });
      const int via = *nearest;
      open.erase(nearest);
      for (const int stop : open) least[stop] = std::min(least[stop], least[via] + leg(via, stop));
    }
    return least;
  }

  const Instance& instance_;
  Leg leg_;
  std::vector<double> outward_;
  std::vector<double> back_;
};

/// Sums of shortest paths carry the error of every leg.
bool clearly_exceeds(double sum, double limit) {
  return exceeds(sum * (1 - 1e-12), limit);
}

void reject_cut_off(const Instance& instance, const ShortestPaths& paths) {
  for (const int stop : instance.customers()) {
    const bool reached = paths.between(instance.depot(), stop) != unlimited;
    if (reached && paths.between(stop, instance.depot()) != unlimited) continue;
    throw InfeasibleError(fmt::format("every way {} has a closed leg",
                                      reached ? "back from stop " + instance.id(stop)
                                              : "from the depot to stop " + instance.id(stop)));
  }
}

void reject_too_long(const Instance& instance, const Route& errand, const ShortestPaths& paths) {
  const Problem& problem = instance.problem();
  double length = paths.between(errand.back(), instance.depot());
  int here = instance.depot();
  for (const int stop : errand) {
    length += paths.between(std::exchange(here, stop), stop);
    if (instance.length_includes_service()) length += problem.stops[stop].service;
  }
  if (!clearly_exceeds(length, problem.max_length)) return;
  throw InfeasibleError(fmt::format(
      "any route through stop {} has a length of {} or more, over the limit of {}",
      list_stops(instance, errand), format_cost(length), format_number(problem.max_length)));
}

void reject_too_late(const Instance& instance, const Route& errand, const ShortestPaths& paths) {
  const Problem& problem = instance.problem();
  Route visits = errand;
  visits.push_back(instance.depot());
  int here = instance.depot();
  double clock = problem.stops[here].window.opens;
  for (const int stop : visits) {
    const Window& window = problem.stops[stop].window;
    clock = std::max(clock + paths.between(std::exchange(here, stop), stop), window.opens);
    if (clearly_exceeds(clock, window.closes)) {
      throw InfeasibleError(fmt::format(
          "a route through stop {} reaches {} at {} at the earliest, after its window closes at {}",
          list_stops(instance, errand), stop == instance.depot() ? "its end" : instance.id(stop),
          format_time(problem, clock), format_time(problem, window.closes)));
    }
    clock += problem.stops[stop].service;
  }
}

/// The stops and shipments that are infeasible even with a vehicle to themselves.
Routes doubtful_errands(const Instance& instance) {
  const std::size_t enough = instance.size() <= 1000 ? 20 : 3;  // Each may cost a search.
  Routes errands;
  for (const int stop : instance.customers()) {
    if (instance.partner(stop) >= 0 && !instance.is_pickup(stop)) continue;
    Route errand{stop};
    if (instance.is_pickup(stop)) errand.push_back(instance.partner(stop));
    if (!route_violations(instance, errand).empty()) errands.push_back(errand);
    if (errands.size() == enough) break;
  }
  return errands;
}

void reject_unreachable_stops(const Instance& instance) {
  if (!instance.has_windows() && instance.problem().max_length == unlimited) return;
  const Routes errands = doubtful_errands(instance);
  if (errands.empty() || !ShortestPaths::affordable(instance)) return;
  if (instance.problem().max_length != unlimited) {
    const ShortestPaths paths(instance, std::bind_front(&Instance::true_distance, &instance));
    for (const Route& errand : errands) reject_too_long(instance, errand, paths);
  }
  if (instance.has_windows()) {
    const ShortestPaths paths(instance, std::bind_front(&Instance::true_travel_time, &instance));
    for (const Route& errand : errands) reject_too_late(instance, errand, paths);
  }
}

}  // namespace

void reject_if_impossible(const Instance& instance) {
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    reject_heavy_stops(instance, dimension);
  }
  reject_too_many_stops(instance);
  if (instance.has_closed_legs() && ShortestPaths::affordable(instance)) {
    reject_cut_off(instance, {instance, std::bind_front(&Instance::true_distance, &instance)});
  }
  reject_unreachable_stops(instance);
}

}  // namespace ruta
