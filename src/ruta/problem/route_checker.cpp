#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_set>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/tolerance.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

using Code = Violation::Code;

class RouteChecker {
 public:
  RouteChecker(const Instance& instance, std::span<const int> route, int kind)
      : instance_(instance),
        problem_(instance.problem()),
        route_(route),
        kind_(kind),
        journey_(instance, route, kind),
        terms_(journey_.vehicle.terms) {}

  std::vector<Violation> check() && {
    check_vehicle();
    check_reloads();
    check_shipments();
    check_collections();
    check_loads();
    check_stops();
    check_legs();
    if (!journey_.has_closed_leg) {
      check_lengths();
      check_times();
    }
    return std::move(found_);
  }

 private:
  /// What is wrong, where, and by how much.
  struct Fault {
    Code code;
    int stop = anywhere;
    double amount = 0;
  };

  template <class... Arguments>
  void report(Fault fault, fmt::format_string<const Arguments&...> sentence,
              const Arguments&... arguments) {
    found_.push_back({fault.code, fmt::format(sentence, arguments...),
                      fault.stop == anywhere ? std::nullopt : std::optional(fault.stop),
                      fault.amount});
  }

  [[nodiscard]] bool is_depot(int stop) const {
    return stop == anywhere || problem_.stops[stop].is_depot;
  }

  void check_vehicle() {
    for (const int stop : route_) {
      if (instance_.fleet().may_serve(kind_, stop)) continue;
      const Stop& it = problem_.stops[stop];
      std::vector<std::string> lacking;
      std::ranges::set_difference(it.skills, terms_.skills, std::back_inserter(lacking));
      if (lacking.empty()) {
        report({Code::barred_stop, stop}, "stop {} may not be served by this vehicle", it.id);
      } else {
        report({Code::barred_stop, stop}, "stop {} needs the skill {}, which this vehicle lacks",
               it.id, fmt::format("{}", fmt::join(lacking, " and ")));
      }
    }
  }

  void check_stops() {
    const auto stops = std::ranges::count_if(route_, [this](int stop) { return !is_depot(stop); });
    if (terms_.max_stops && stops > *terms_.max_stops) {
      report({Code::too_many_stops, anywhere, static_cast<double>(stops - *terms_.max_stops)},
             "{} stops, over the limit of {}", stops, *terms_.max_stops);
    }
  }

  void check_reloads() {
    int reloads = 0;
    for (const int stop : route_) {
      if (!is_depot(stop)) continue;
      ++reloads;
      if (std::ranges::count(*terms_.reloads_at, stop) == 0) {
        report({Code::barred_reload, stop}, "this vehicle may not reload at {}",
               instance_.id(stop));
      }
    }
    if (terms_.max_reloads && reloads > *terms_.max_reloads && !terms_.reloads_at->empty()) {
      report({Code::too_many_reloads, anywhere, static_cast<double>(reloads - *terms_.max_reloads)},
             "{} reloads, over the limit of {}", reloads, *terms_.max_reloads);
    }
  }

  void check_shipments() {
    std::unordered_set<int> on_board;
    for (const int stop : route_) {
      const int partner = instance_.partner(stop);
      if (instance_.is_pickup(stop)) {
        on_board.insert(stop);
      } else if (partner >= 0 && on_board.erase(partner) == 0) {
        report({Code::delivery_without_pickup, stop},
               "delivery {} does not follow its pickup {} on this route", instance_.id(stop),
               instance_.id(partner));
      }
    }
    for (const int stop : route_) {
      if (!on_board.contains(stop)) continue;
      report({Code::pickup_without_delivery, stop},
             "pickup {} is not followed by its delivery {} on this route", instance_.id(stop),
             instance_.id(instance_.partner(stop)));
    }
  }

  void check_collections() {
    const std::vector<int>& calls = journey_.calls;
    for (std::size_t next = 1; next + 1 < calls.size(); ++next) {
      if (!instance_.breaks_order_of_collections(calls[next - 1], calls[next])) continue;
      if (is_depot(calls[next - 1])) {
        report({Code::order_of_collections, calls[next]},
               "the collection at stop {} comes before any delivery", instance_.id(calls[next]));
      } else {
        report({Code::order_of_collections, calls[next]},
               "stop {} comes after the collection at stop {}", instance_.id(calls[next]),
               instance_.id(calls[next - 1]));
      }
    }
  }

  void check_loads() {
    const std::vector<std::vector<double>> loads = loads_along(instance_, journey_.calls);
    for (int dimension = 0; dimension < instance_.dimensions(); ++dimension) {
      const auto fullest =
          std::ranges::max_element(loads, {}, [&](const auto& load) { return load[dimension]; });
      if (!exceeds((*fullest)[dimension], terms_.capacity[dimension])) continue;
      const int stop = journey_.calls[fullest - loads.begin()];
      report({Code::capacity, stop, (*fullest)[dimension] - terms_.capacity[dimension]},
             "the {} on leaving {} is {}, over the capacity of {}", load_name(instance_, dimension),
             is_depot(stop) ? "the depot" : "stop " + instance_.id(stop),
             format_number((*fullest)[dimension]), format_number(terms_.capacity[dimension]));
    }
  }

  void check_legs() {
    const std::vector<int>& calls = journey_.calls;
    for (std::size_t next = 1; journey_.has_closed_leg && next < calls.size(); ++next) {
      if (instance_.true_leg(kind_, calls[next - 1], calls[next]).distance != unlimited) continue;
      report({Code::closed_leg, calls[next]}, "the leg from {} to {} is closed",
             instance_.id(calls[next - 1]), instance_.id(calls[next]));
    }
  }

  void check_limit(Code code, const std::string& what, long double sum, double limit) {
    if (!exceeds(sum, limit)) return;
    report({code, anywhere, static_cast<double>(sum - limit)}, "the {} is {}, over the limit of {}",
           what, format_number(static_cast<double>(sum)), format_number(limit));
  }

  void check_lengths() {
    long double service = 0;
    if (instance_.length_includes_service()) {
      for (const int stop : route_) service += problem_.stops[stop].service;
    }
    const auto length = static_cast<double>(journey_.driven.back());
    check_limit(Code::length, service > 0 ? "length with service" : "length",
                static_cast<double>(length + service), problem_.max_length);
    check_limit(Code::length, "distance", length, terms_.max_distance);
    check_limit(Code::length, "distance", journey_.shown.back(), terms_.max_odometer);
    check_limit(Code::driving_time, "driving time", journey_.driving_time, terms_.max_driving_time);
  }

  void check_times() {
    if (!journey_.is_late()) {
      // The difference of two times is less exact than a sum.
      const double most = terms_.max_duration.value_or(unlimited);
      if (journey_.day.duration() <= most * (1 + 1e-13L) + 1e-14L * journey_.day.end) return;
      report({Code::duration, anywhere, static_cast<double>(journey_.day.duration() - most)},
             "the shift lasts {}, over the limit of {}",
             format_time(problem_, static_cast<double>(journey_.day.duration())),
             format_time(problem_, most));
      return;
    }
    const std::size_t before = found_.size();
    for (std::size_t call = 0; call < journey_.calls.size(); ++call) check_call(call);
    if (found_.size() > before) return;
    const bool limits_load = !barred_breaks(instance_, kind_, journey_.calls).empty();
    report({Code::late_break}, "a break cannot begin within its window{}",
           limits_load ? " and its limit on load" : "");
  }

  void check_call(std::size_t call) {
    const int stop = journey_.calls[call];
    const bool is_end = call + 1 == journey_.calls.size();
    if (stop == anywhere && !is_end) return;
    const double closes = is_end ? terms_.shift.closes : last_closing(problem_.stops[stop]);
    const auto begins = static_cast<double>(journey_.times[call].begins);
    if (!exceeds(begins, closes)) return;
    const bool has_rested =
        !journey_.pauses.empty() && journey_.pauses.front().before_call <= static_cast<int>(call);
    const Code code = is_end ? Code::late_end : (call == 0 ? Code::late_start : Code::late_stop);
    report({code, stop, begins - closes}, "{} at {}{}, after its window closes at {}",
           is_end      ? "the route ends"
           : call == 0 ? "the route starts"
                       : "stop " + instance_.id(stop) + " is reached",
           format_time(problem_, begins), has_rested ? " with a break on the way" : "",
           format_time(problem_, closes));
  }

  const Instance& instance_;
  const Problem& problem_;
  std::span<const int> route_;
  int kind_;
  Journey journey_;
  const Vehicle& terms_;
  std::vector<Violation> found_;
};

/// With the breaks before it, and without the time that they take of its wait.
Visit visit_at(const Journey& journey, std::size_t call) {
  const Timetable::Times& times = journey.times[call];
  Visit visit{journey.calls[call], static_cast<double>(journey.shown[call]),
              static_cast<double>(times.arrival), 0, static_cast<double>(times.departure)};
  visit.begins = static_cast<double>(times.begins);
  long double wait = times.begins - times.arrival;
  for (const Timetable::Pause& pause : journey.pauses) {
    if (pause.before_call != static_cast<int>(call)) continue;
    visit.breaks.push_back(
        {static_cast<double>(pause.begins), static_cast<double>(pause.begins + pause.duration)});
    if (pause.begins >= times.arrival) wait -= pause.duration;
  }
  visit.wait = wait > 1e-13L * times.begins ? static_cast<double>(wait) : 0;
  return visit;
}

}  // namespace

std::vector<Visit> itinerary(const Instance& instance, std::span<const int> route, int vehicle) {
  const Journey journey(instance, route, instance.fleet().kind_of(vehicle));
  std::vector<std::vector<double>> loads = loads_along(instance, journey.calls);
  std::vector<Visit> visits;
  for (std::size_t call = 0; call < journey.calls.size(); ++call) {
    Visit visit = visit_at(journey, call);
    visit.load = std::move(loads[call]);
    if (visit.stop != anywhere) {
      visits.push_back(std::move(visit));
    } else if (!visits.empty()) {
      std::ranges::copy(visit.breaks, std::back_inserter(visits.back().breaks));
    }
  }
  return visits;
}

std::vector<Visit> itinerary(const Instance& instance, std::span<const int> route) {
  return itinerary(instance, route, 0);
}

RouteTotals route_totals(const Instance& instance, std::span<const int> route, int vehicle) {
  if (route.empty()) return {};
  const Journey journey(instance, route, instance.fleet().kind_of(vehicle));
  return {static_cast<double>(journey.shown.back()),
          static_cast<double>(journey.times.back().departure - journey.times.front().begins),
          journey.cost()};
}

std::vector<double> peak_load(const Instance& instance, std::span<const int> route) {
  Route calls{anywhere};
  calls.insert(calls.end(), route.begin(), route.end());
  std::vector<double> peak(instance.dimensions());
  for (const std::vector<double>& load : loads_along(instance, calls)) {
    for (std::size_t d = 0; d < peak.size(); ++d) peak[d] = std::max(peak[d], load[d]);
  }
  return peak;
}

std::vector<Violation> check_route(const Instance& instance, std::span<const int> route,
                                   int vehicle) {
  if (route.empty()) return {};
  return RouteChecker(instance, route, instance.fleet().kind_of(vehicle)).check();
}

}  // namespace ruta
