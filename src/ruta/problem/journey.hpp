#pragma once

#include <span>
#include <utility>
#include <vector>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/timetable.hpp"

namespace ruta {

/// One vehicle's route, worked out in the user's own numbers. Its calls are the start, each stop
/// and reload, and the end; an open start or end is a call at `anywhere`.
struct Journey {
  Journey(const Instance& instance, std::span<const int> route, int kind);

  [[nodiscard]] bool is_late() const { return day.warp > 0; }
  [[nodiscard]] double duration() const {
    return static_cast<double>(times.back().departure - times.front().begins);
  }
  /// How long the ride lasts that ends at this call, if it has a limit.
  [[nodiscard]] std::optional<double> ride_to(const Instance& instance, std::size_t call) const;
  [[nodiscard]] CostParts costs() const;
  [[nodiscard]] double cost() const { return costs().total; }

  const Fleet::Kind& vehicle;
  std::vector<int> calls;
  std::vector<long double> driven;  ///< By call: the distance so far.
  std::vector<long double> shown;   ///< Likewise, by the odometer.
  long double driving_time = 0;
  long double service_time = 0;  ///< At customers, if that is paid for.
  long double late_cost = 0;
  double change_cost = 0;
  bool is_excused = false;      ///< It is under way and only goes home, so no time limits it.
  bool has_closed_leg = false;  ///< It then has no times.
  Timetable::Outcome day;
  std::vector<Timetable::Times> times;  ///< By call.
  std::vector<Timetable::Pause> pauses;
  std::vector<double> lateness;  ///< By call: by how much a customer's last window is missed.

 private:
  void walk(const Instance& instance, int kind);
};

/// What is on board on leaving each call, by dimension.
std::vector<std::vector<double>> loads_along(const Instance& instance, std::span<const int> calls,
                                             const RouteAmounts& amounts = {});

/// The time spent on the customers among these calls.
double service_along(const Instance& instance, int kind, std::span<const int> calls);

/// Pairs of a call and a break that may not be taken on the way to it, for what is on board.
std::vector<std::pair<int, int>> barred_breaks(const Instance& instance, int kind,
                                               std::span<const int> calls);

}  // namespace ruta
