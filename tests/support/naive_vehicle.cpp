#include "support/naive_vehicle.hpp"

#include <algorithm>
#include <cmath>

namespace ruta::testing {
namespace {

constexpr double tolerance = 1e-9;

double plain_distance(const Problem& problem, int from, int to) {
  if (problem.metric == Metric::matrix) return problem.distances[from * problem.stops.size() + to];
  const Point a = problem.stops[from].location.value_or(Point{});
  const Point b = problem.stops[to].location.value_or(Point{});
  const double exact = std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
  if (problem.rounding == Rounding::nearest) return std::floor(exact + 0.5);
  return problem.rounding == Rounding::dimacs ? std::floor(10 * exact + tolerance) / 10 : exact;
}

double amount(const std::vector<double>& loads, std::size_t dimension) {
  return loads.empty() ? 0 : loads[dimension];
}

bool collects(const Stop& stop) {
  return std::ranges::any_of(stop.collect, [](double load) { return load > 0; });
}

}  // namespace

std::vector<NaiveVehicle> NaiveVehicle::all_of(const Problem& problem) {
  std::vector<std::optional<int>> counts;
  for (const Vehicle& row : problem.fleet) counts.push_back(row.count);
  if (counts.empty()) counts.push_back(problem.vehicles);
  std::vector<NaiveVehicle> all;
  for (int row = 0; row < std::ssize(counts); ++row) {
    for (int ordinal = 1; ordinal <= counts[row].value_or(0); ++ordinal)
      all.push_back({problem, row, ordinal, all.size()});
  }
  for (int stop = 0, ordinal = 0; stop < std::ssize(problem.stops); ++stop) {
    if (is_depot(problem, stop)) continue;
    ++ordinal;
    for (int row = 0; row < std::ssize(counts); ++row) {
      if (!counts[row]) all.push_back({problem, row, ordinal, all.size()});
    }
  }
  return all;
}

NaiveVehicle::NaiveVehicle(const Problem& problem, int row, int ordinal, std::size_t number)
    : problem_(problem),
      row_(row),
      terms_(problem.fleet.empty() ? Vehicle{} : problem.fleet[row]),
      id_(terms_.count == 1 ? terms_.id : terms_.id + "-" + std::to_string(ordinal)),
      start_(terms_.start.value_or(problem.depot)),
      end_(terms_.end.value_or(start_)),
      locked_(number < problem.locked.size() ? problem.locked[number] : Route{}) {
  // A vehicle that begins at its first stop belongs to the depot where it ends.
  if (terms_.open_start && !terms_.start) start_ = end_;
  if (problem.open_routes && !terms_.end) terms_.open_end = true;
  if (terms_.capacity.empty()) terms_.capacity = problem.capacity;
  if (!terms_.max_stops) terms_.max_stops = problem.max_stops;
  if (!terms_.max_duration) terms_.max_duration = problem.max_duration;
  if (!terms_.breaks) terms_.breaks = problem.breaks;
  reloads_at_ = terms_.reloads_at.value_or(problem.reload ? Route{start_} : Route{});
  is_singled_out_ = !locked_.empty() ||
                    (!id_.empty() && std::ranges::count(problem.stops, id_, &Stop::vehicle) > 0);
}

NaiveVehicle::Drive NaiveVehicle::drive(int from, int to) const {
  if (from == to) return {};
  static const Profile none;
  const Profile& own = terms_.profile ? problem_.profiles[*terms_.profile] : none;
  const std::size_t cell = from * problem_.stops.size() + to;
  const double distance =
      own.distances.empty() ? plain_distance(problem_, from, to) : own.distances[cell];
  const std::vector<double>& times =
      own.travel_times.empty() ? problem_.travel_times : own.travel_times;
  if (distance == unlimited || (!times.empty() && times[cell] == unlimited))
    return {unlimited, unlimited};
  const bool by_speed = times.empty() || (terms_.speed && own.travel_times.empty());
  return {distance, by_speed ? distance / terms_.speed.value_or(problem_.speed) : times[cell]};
}

/// One past the last stop is the end.
NaiveVehicle::Drive NaiveVehicle::drive_to(const Route& route, std::size_t index) const {
  if (index == 0) return terms_.open_start ? Drive{} : drive(start_, route[0]);
  if (index == route.size()) return terms_.open_end ? Drive{} : drive(route.back(), end_);
  return drive(route[index - 1], route[index]);
}

bool NaiveVehicle::may_visit(int stop) const {
  if (is_depot(problem_, stop)) return has(reloads_at_, stop);
  const Stop& it = problem_.stops[stop];
  const auto is_held = [&](const std::string& skill) {
    return std::ranges::count(terms_.skills, skill) > 0;
  };
  return std::ranges::all_of(it.skills, is_held) &&
         (it.vehicle.empty() || it.vehicle == id_ || it.vehicle == terms_.id) &&
         (!terms_.serves_only || has(*terms_.serves_only, stop));
}

bool NaiveVehicle::keeps_counts(const Route& route) const {
  const auto reloads =
      std::ranges::count_if(route, [&](int stop) { return is_depot(problem_, stop); });
  return reloads <= terms_.max_reloads.value_or(most_stops) &&
         std::ssize(route) - reloads <= terms_.max_stops.value_or(most_stops);
}

/// Of the lock, of shipments' ends, and of each trip's collections.
bool NaiveVehicle::keeps_order(const Route& route) const {
  const auto [in_lock, in_route] = std::ranges::mismatch(locked_, route);
  if (in_lock != locked_.end() && in_route != route.end()) return false;
  for (const Shipment& shipment : problem_.shipments) {
    const auto delivery = std::ranges::find(route, shipment.delivery);
    if (delivery != route.end() && std::ranges::find(route, shipment.pickup) > delivery)
      return false;
  }
  if (problem_.collections == Collections::mixed) return true;
  bool has_delivered = false;
  bool has_collected = false;
  for (const int stop : route) {
    if (is_depot(problem_, stop)) {
      has_delivered = has_collected = false;
    } else if (collects(problem_.stops[stop])) {
      if (!has_delivered && problem_.collections == Collections::after_deliveries) return false;
      has_collected = true;
    } else {
      if (has_collected) return false;
      has_delivered = true;
    }
  }
  return true;
}

bool NaiveVehicle::keeps_capacity(const Route& route, std::size_t dimension) const {
  double shipped = 0;
  for (std::size_t first = 0; first < route.size(); ++first) {
    std::size_t last = first;
    double load = shipped;
    for (; last < route.size() && !is_depot(problem_, route[last]); ++last)
      load += amount(problem_.stops[route[last]].demand, dimension);
    double peak = load;
    for (; first < last; ++first) {
      const Stop& stop = problem_.stops[route[first]];
      double change = 0;
      for (const Shipment& shipment : problem_.shipments) {
        if (shipment.pickup == route[first]) change += shipment.amount[dimension];
        if (shipment.delivery == route[first]) change -= shipment.amount[dimension];
      }
      shipped += change;
      load += change + amount(stop.collect, dimension) - amount(stop.demand, dimension);
      peak = std::max(peak, load);
    }
    if (peak > terms_.capacity[dimension] + tolerance) return false;
  }
  return true;
}

bool NaiveVehicle::keeps_lengths(const Route& route, Drive total) const {
  double service = 0;
  if (problem_.speed == 1 && !problem_.clock_times && problem_.travel_times.empty()) {
    for (const int stop : route) service += problem_.stops[stop].service;
  }
  return total.distance != unlimited && total.distance <= terms_.max_distance + tolerance &&
         total.time <= terms_.max_driving_time + tolerance &&
         total.distance + service <= problem_.max_length + tolerance;
}

NaiveDay NaiveVehicle::day_without_end(const Route& route) const {
  const Stop& start = problem_.stops[start_];
  NaiveDay day;
  day.calls.reserve(route.size() + 2);
  day.calls.push_back({.service = terms_.open_start ? 0 : start.service,
                       .window = {std::max(terms_.shift.opens, start.window.opens),
                                  terms_.open_start ? unlimited : start.window.closes}});
  std::size_t loading = 0;
  for (std::size_t index = 0; index < route.size(); ++index) {
    const Stop& stop = problem_.stops[route[index]];
    if (is_depot(problem_, route[index])) loading = day.calls.size();
    day.calls.push_back(
        {drive_to(route, index).time, stop.service, stop.window, stop.more_windows});
    double& opens = day.calls[loading].window.opens;
    opens = std::max(opens, stop.release);
  }
  return day;
}

bool NaiveVehicle::may_begin(const Route& route) const {
  if (!std::ranges::all_of(route, [this](int stop) { return may_visit(stop); })) return false;
  for (std::size_t dimension = 0; dimension < terms_.capacity.size(); ++dimension) {
    if (!keeps_capacity(route, dimension)) return false;
  }
  return keeps_counts(route) && keeps_order(route) && day_without_end(route).is_in_time();
}

double NaiveVehicle::cost(const Route& route, double enough) const {
  if (route.size() < locked_.size()) return unlimited;
  if (route.empty()) return 0;
  for (const Shipment& shipment : problem_.shipments) {
    if (has(route, shipment.pickup) != has(route, shipment.delivery)) return unlimited;
  }
  Drive total;
  for (std::size_t index = 0; index <= route.size(); ++index) {
    const Drive leg = drive_to(route, index);
    total = {total.distance + leg.distance, total.time + leg.time};
  }
  if (!keeps_lengths(route, total)) return unlimited;
  const double cost = terms_.fixed_cost + terms_.cost_per_distance * total.distance;
  if (cost + terms_.cost_per_time * total.time >= enough || !may_begin(route)) return unlimited;

  NaiveDay day = day_without_end(route);
  const double closes = std::min(terms_.shift.closes, problem_.stops[end_].window.closes);
  day.calls.push_back({.drive = drive_to(route, route.size()).time, .window = {0, closes}});
  day.breaks = *terms_.breaks;
  if (day.breaks.empty() && !terms_.max_duration && terms_.cost_per_time == 0)
    return day.is_in_time() ? cost : unlimited;
  const std::optional<double> duration = day.shortest(terms_.max_duration.value_or(unlimited));
  return duration ? cost + terms_.cost_per_time * *duration : unlimited;
}

}  // namespace ruta::testing
