#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/search/random.hpp"

namespace ruta::testing {

/// A problem for one vehicle whose limits lie close around what one long route needs, so that the
/// route and those near it are feasible about as often as not. Each seed has other features.
class PlantedRoute {
 public:
  PlantedRoute(unsigned seed, int customers) : random_(seed), route_(customers) {
    std::iota(route_.begin(), route_.end(), 1);
    problem_.rounding = one_in(2) ? Rounding::nearest : Rounding::exact;
    problem_.fleet.push_back({.id = "van", .cost_per_time = one_in(2) ? 0.7 : 0});
    place_stops(customers);
    if (one_in(2)) van().speed = one_in(2) ? 2 : 1.3;
    if (one_in(4)) add_profile();
    if (one_in(4)) add_handling();
    if (one_in(4)) add_reloads();
    add_loads();
    if (!one_in(4)) add_breaks();
    if (!one_in(5)) add_windows();
    add_limits();
  }

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Route& route() const { return route_; }

 private:
  bool one_in(int times) { return random_.below(times) == 0; }
  double up_to(double most) { return std::floor(most * random_.unit()); }
  Vehicle& van() { return problem_.fleet[0]; }

  /// Of the route as things stand.
  template <class Use>
  void with_journey(const Use& use) {
    const Instance instance(problem_);
    use(instance, Journey(instance, route_, 0));
  }

  void place_stops(int customers) {
    for (int stop = 0; stop <= customers; ++stop) {
      const int site = stop / 2;
      const Point place =
          stop % 2 == 1 ? *problem_.stops.back().location : Point{up_to(20), up_to(20)};
      problem_.stops.push_back({.location = place, .service = up_to(24) / 4, .site = site});
    }
  }

  void add_profile() {
    Profile& profile = problem_.profiles.emplace_back();
    for (std::size_t cell = 0; cell < problem_.stops.size() * problem_.stops.size(); ++cell) {
      profile.distances.push_back(up_to(200) / 10);
      profile.travel_times.push_back(up_to(60) / 3);
    }
    van().profile = 0;
  }

  void add_handling() {
    Handling& handling = problem_.handlings.emplace_back();
    for (std::size_t stop = 0; stop < problem_.stops.size(); ++stop) {
      handling.extra.push_back(up_to(3));
      handling.setup.push_back(up_to(5));
    }
    van().handling = 0;
    van().cost_per_service = 0.2;
  }

  void add_reloads() {
    van().reloads_at = Route{0};
    for (std::size_t at = 7; at < route_.size(); at += 8 + random_.below(20))
      route_.insert(route_.begin() + static_cast<std::ptrdiff_t>(at), 0);
  }

  void add_loads() {
    problem_.capacity = {1e6, 1e6};
    for (std::size_t stop = 1; stop < problem_.stops.size(); ++stop) {
      problem_.stops[stop].demand = {0, up_to(9)};
      problem_.stops[stop].collect = {up_to(9), up_to(9)};
    }
  }

  /// Some are at a fixed time, some have two windows, and one may lie within another.
  void add_breaks() {
    double day = 0;
    with_journey(
        [&](const Instance&, const Journey& it) { day = static_cast<double>(it.day.end); });
    std::vector<Break> breaks(1 + random_.below(3));
    double opens = 0;
    for (Break& pause : breaks) {
      opens += 1 + up_to(day / 2);
      pause = {.duration = 1 + up_to(15),
               .begins = {opens, opens + (one_in(4) ? 0 : up_to(day / 2))},
               .is_always_owed = one_in(5)};
      if (one_in(5)) pause.more_windows = {{pause.begins.closes + 20, pause.begins.closes + 40}};
      if (one_in(8)) pause.max_load = {1e6, 4.0 * static_cast<double>(route_.size())};
    }
    van().breaks = breaks;
  }

  void add_windows() {
    const bool has_releases = one_in(5);
    const double width = one_in(2) ? 60 : 400;
    with_journey([&](const Instance&, const Journey& journey) {
      double loaded = 0;
      for (std::size_t call = 1; call <= route_.size(); ++call) {
        const double begins = std::floor(static_cast<double>(journey.times[call].begins));
        Stop& stop = problem_.stops[route_[call - 1]];
        if (route_[call - 1] == 0) loaded = begins;
        if (route_[call - 1] == 0 || one_in(2)) continue;
        const double opens = std::max(0.0, begins + 15 - up_to(width));
        stop.window = {opens, std::max(opens, begins) + 5 + up_to(width)};
        if (one_in(3)) stop.more_windows = {{stop.window.closes + 9, stop.window.closes + 200}};
        if (has_releases && one_in(4)) stop.release = std::min(opens, loaded + up_to(10));
      }
    });
  }

  void add_limits() {
    with_journey([&](const Instance& instance, const Journey& journey) {
      const auto near = [&](long double value) {
        return std::ceil(static_cast<double>(value)) + up_to(25);
      };
      if (one_in(2)) van().max_duration = near(journey.day.duration());
      const std::vector<Break>& breaks = *journey.vehicle.terms.breaks;
      const double last_break = breaks.empty() ? 0 : breaks.back().begins.opens + 15;
      if (one_in(2)) van().shift.closes = std::max(last_break, near(journey.day.end));
      if (one_in(4)) van().max_driving_time = near(journey.driving_time);
      if (one_in(4)) van().max_distance = near(journey.driven.back());
      if (one_in(4)) van().max_odometer = near(journey.shown.back());
      double peak = 0;
      for (const std::vector<double>& load : loads_along(instance, journey.calls))
        peak = std::max(peak, load[1]);
      problem_.capacity[1] = peak + up_to(9);
    });
  }

  Random random_;
  Problem problem_;
  Route route_;
};

}  // namespace ruta::testing
