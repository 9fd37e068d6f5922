#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <unordered_set>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/tolerance.hpp"
#include "ruta/problem/walk/arithmetic.hpp"
#include "ruta/problem/walk/history.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

using Code = Violation::Code;

class RouteChecker {
 public:
  RouteChecker(const Instance& instance, std::span<const int> route, int kind,
               const RouteAmounts& amounts)
      : instance_(instance),
        problem_(instance.problem()),
        route_(route),
        amounts_(amounts),
        kind_(kind),
        journey_(instance, route, kind),
        terms_(journey_.vehicle.terms) {}

  std::vector<Violation> check() && {
    check_vehicle();
    check_reloads();
    check_shipments();
    check_precedences();
    check_collections();
    check_goods();
    check_loads();
    check_stops();
    check_legs();
    if (!journey_.has_closed_leg) {
      check_lengths();
      check_times();
      check_rides();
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
      if (!terms_.is_available) {
        report({Code::barred_stop, stop}, "stop {} is on a vehicle that is not available", it.id);
      } else if (lacking.empty() && has_demand(it) && journey_.vehicle.underway &&
                 !is_aboard(stop)) {
        report_goods(stop);
      } else if (lacking.empty()) {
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

  /// Each part of a shipment that is split is delivered as it was picked up.
  void check_shipments() {
    std::multimap<std::pair<int, std::vector<double>>, std::size_t>
        on_board;  // The pickups' places.
    for (std::size_t place = 0; place < route_.size(); ++place) {
      const int stop = route_[place];
      const int partner = instance_.partner(stop);
      if (partner < 0) continue;
      const bool is_split = !amounts_.empty() && instance_.units(stop) > 1;
      const std::vector<double> amount = is_split ? amounts_[place] : std::vector<double>{};
      if (instance_.is_pickup(stop)) {
        on_board.emplace(std::pair(stop, amount), place);
      } else if (const auto pickup = on_board.find({partner, amount}); pickup != on_board.end()) {
        on_board.erase(pickup);
      } else {
        report({Code::delivery_without_pickup, stop},
               "delivery {} does not follow its pickup {}{} on this route", instance_.id(stop),
               instance_.id(partner), is_split ? " of the same amount" : "");
      }
    }
    std::vector<std::size_t> places;
    for (const auto& [goods, place] : on_board) places.push_back(place);
    std::ranges::sort(places);
    for (const std::size_t place : places) {
      const int stop = route_[place];
      report({Code::pickup_without_delivery, stop},
             "pickup {} is not followed by its delivery {} on this route", instance_.id(stop),
             instance_.id(instance_.partner(stop)));
    }
  }

  void check_precedences() {
    if (instance_.rules().size() == problem_.rules.size()) return;
    std::unordered_set<int> served;
    for (const int stop : route_) {
      const std::optional<int> first = problem_.stops[stop].after;
      if (first && !served.contains(*first) && !instance_.is_done(stop))
        report({Code::precedence, stop}, "stop {} must come after {} on the same vehicle",
               instance_.id(stop), instance_.id(*first));
      served.insert(stop);
    }
  }

  [[nodiscard]] bool is_aboard(int stop) const {
    const std::optional<Underway>& underway = journey_.vehicle.underway;
    return underway && std::ranges::count(underway->aboard, stop) > 0;
  }

  void report_goods(int stop) {
    const char* fault = "its goods are not on this vehicle";
    if (is_aboard(stop))
      fault = "its goods stay aboard past a reload, beside others that are taken on";
    if (has_returned(journey_.vehicle, problem_.now.value_or(0)))
      fault = "the vehicle is back at its depot";
    report({Code::not_aboard, stop}, "stop {} cannot be served here, as {}", instance_.id(stop),
           fault);
  }

  void check_goods() {
    for (const int stop : misloaded_stops(instance_, kind_, route_)) report_goods(stop);
    if (!must_unload_first(journey_.vehicle)) return;
    for (auto stop = route_.rbegin(); stop != route_.rend() && !is_depot(*stop); ++stop) {
      if (problem_.stops[*stop].collect.empty()) continue;
      report({Code::not_empty, *stop},
             "the vehicle must return empty, but still has what it collected at stop {}",
             instance_.id(*stop));
      return;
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
    const std::vector<std::vector<double>> loads = loads_along(instance_, journey_.calls, amounts_);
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
    if (journey_.is_excused || !is_after(journey_.driving_time, terms_.max_driving_time)) return;
    check_limit(Code::driving_time, "driving time", journey_.driving_time, terms_.max_driving_time);
  }

  /// A walk is less exact than a sum.
  [[nodiscard]] bool is_after(long double time, long double limit) const {
    if (!instance_.is_walked()) return exceeds(time, static_cast<double>(limit));
    return time > limit * (1 + 2 * walking_noise);
  }

  void check_rides() {
    for (std::size_t call = 1; instance_.is_walked() && call + 1 < journey_.calls.size(); ++call) {
      const int stop = journey_.calls[call];
      const std::optional<double> ride = journey_.ride_to(instance_, call);
      const double most = instance_.max_ride(stop);
      const long double begins = journey_.times[call].begins;
      if (!ride || instance_.is_done(stop) || !is_after(begins, begins - *ride + most)) continue;
      report({Code::ride, stop, *ride - most},
             "the ride from {} to {} lasts {}, over the limit of {}",
             instance_.id(instance_.partner(stop)), instance_.id(stop),
             format_time(problem_, *ride), format_time(problem_, most));
    }
  }

  void check_times() {
    if (journey_.is_excused) return;
    if (!journey_.is_late()) {
      // The difference of two times is less exact than a sum.
      const double most = terms_.max_duration.value_or(unlimited);
      if (journey_.day.duration() <= most * (1 + 1e-13L) + 1e-14L * journey_.day.end ||
          (instance_.is_walked() && !is_after(journey_.day.end, journey_.day.start + most)))
        return;
      report({Code::duration, anywhere, static_cast<double>(journey_.day.duration() - most)},
             "the shift lasts {}, over the limit of {}",
             format_time(problem_, static_cast<double>(journey_.day.duration())),
             format_time(problem_, most));
      return;
    }
    const std::size_t before = found_.size();
    const std::size_t done = journey_.vehicle.underway ? journey_.vehicle.locked.size() + 1 : 0;
    for (std::size_t call = done; call < journey_.calls.size(); ++call) check_call(call);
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
    const double deadline = is_end ? closes : instance_.deadline(stop);
    if (!is_after(begins, deadline)) return;
    const bool has_rested =
        !journey_.pauses.empty() && journey_.pauses.front().before_call <= static_cast<int>(call);
    const Code code = is_end ? Code::late_end : (call == 0 ? Code::late_start : Code::late_stop);
    report({code, stop, begins - deadline}, "{} at {}{}, {}after its window closes at {}",
           is_end      ? "the route ends"
           : call == 0 ? "the route starts"
                       : "stop " + instance_.id(stop) + " is reached",
           format_time(problem_, begins), has_rested ? " with a break on the way" : "",
           deadline > closes
               ? fmt::format("more than {} ", format_time(problem_, deadline - closes))
               : "",
           format_time(problem_, closes));
  }

  const Instance& instance_;
  const Problem& problem_;
  std::span<const int> route_;
  const RouteAmounts& amounts_;
  int kind_;
  Journey journey_;
  const Vehicle& terms_;
  std::vector<Violation> found_;
};

}  // namespace

std::vector<Violation> check_route(const Instance& instance, std::span<const int> route,
                                   int vehicle, const RouteAmounts& amounts) {
  if (route.empty()) return {};
  return RouteChecker(instance, route, instance.fleet().kind_of(vehicle), amounts).check();
}

}  // namespace ruta
