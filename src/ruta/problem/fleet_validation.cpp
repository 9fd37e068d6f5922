#include <algorithm>
#include <charconv>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

#include "ruta/problem/requirements.hpp"
#include "ruta/problem/validation.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

void validate_breaks(const Problem& problem, const std::vector<Break>& breaks, Window shift,
                     const std::string& whose) {
  require(breaks.size() <= most_breaks, "{} has over {} breaks", whose, most_breaks);
  for (const Break& pause : breaks) {
    const Window begins = pause.begins;
    require(
        is_quantity(pause.duration) && is_quantity(begins.opens) && begins.opens <= begins.closes,
        "{} has a break of {} from {} to {}, which cannot be", whose, pause.duration, begins.opens,
        begins.closes);
    for (double closed = begins.closes; const Window& later : pause.more_windows) {
      require(closed < later.opens && later.opens <= later.closes && is_quantity(later.opens),
              "{} has a break whose windows overlap or are out of order", whose);
      closed = later.closes;
    }
    require(pause.last_closing() >= shift.opens && begins.opens + pause.duration <= shift.closes,
            "{} has a break from {} to {}, outside its shift from {} to {}", whose,
            format_time(problem, begins.opens), format_time(problem, pause.last_closing()),
            format_time(problem, shift.opens), format_time(problem, shift.closes));
    require(pause.max_load.empty() || pause.max_load.size() == problem.capacity.size(),
            "{} has a break with {} limits on its load, but there are {} capacities", whose,
            pause.max_load.size(), problem.capacity.size());
  }
}

void validate_numbers(const Vehicle& vehicle, const std::string& whose) {
  const auto require_limit = [&](double value, std::string_view what) {
    require(value >= 0, "{} has a {} of {}; it must not be negative", whose, what, value);
  };
  for (const double capacity : vehicle.capacity) require_limit(capacity, "capacity");
  require_limit(vehicle.max_duration.value_or(0), "longest duration");
  require_limit(vehicle.max_distance, "longest distance");
  require_limit(vehicle.max_odometer, "limit on its odometer");
  require_limit(vehicle.max_driving_time, "longest driving time");
  require_limit(vehicle.max_reloads.value_or(0), "limit on reloads");
  for (const double cost : {vehicle.fixed_cost, vehicle.cost_per_distance, vehicle.cost_per_time,
                            vehicle.cost_per_service}) {
    require(is_quantity(cost), "{} has a cost of {}; it must be from 0 to 10^15", whose, cost);
  }
  require(vehicle.count.value_or(1) >= 1, "{} has a count of {}; it must be 1 or more", whose,
          vehicle.count.value_or(1));
  require(vehicle.max_stops.value_or(1) >= 1, "{} has a limit on stops below 1", whose);
  const double speed = vehicle.speed.value_or(1);
  require(speed > 0 && std::isfinite(speed), "{} has a speed of {}; it must be above 0", whose,
          speed);
}

/// What the vehicle leaves open of these comes from the problem.
void validate_hours(const Problem& problem, const Vehicle& vehicle, const std::string& whose) {
  const auto after = vehicle.overtime_after ? vehicle.overtime_after : problem.overtime_after;
  const auto cost = vehicle.overtime_cost ? vehicle.overtime_cost : problem.overtime_cost;
  require(is_quantity(after.value_or(0)) && is_quantity(cost.value_or(0)),
          "{} has overtime with a time or a cost that is not from 0 to 10^15", whose);
  require(!after || cost, "{} has `overtime_after`, but no `overtime_cost`", whose);
  const auto has_overtime = [](const Vehicle& row) { return row.overtime_after.has_value(); };
  require(after || !cost ||
              (!vehicle.overtime_cost && std::ranges::any_of(problem.fleet, has_overtime)),
          "{} has `overtime_cost`, but no `overtime_after`", whose);
  const RestRule rest = vehicle.rest.value_or(problem.rest.value_or(RestRule{}));
  require(is_quantity(rest.duration) && rest.after_driving > 0 && rest.first_part >= 0 &&
              rest.first_part <= rest.duration,
          "{} has a rest of {} after {} of driving, which cannot be", whose, rest.duration,
          rest.after_driving);
  require(!vehicle.at || (*vehicle.at >= 0 && *vehicle.at < std::ssize(problem.stops)),
          "{} is at a position which is no stop", whose);
  require(!vehicle.at || vehicle.count == 1,
          "{} has a position, so it must be one vehicle; give it a row of its own", whose);
}

void mark_depot(Problem& problem, int stop, const std::string& whose) {
  require(stop >= 0 && stop < std::ssize(problem.stops), "{} names position {}, which is no stop",
          whose, stop);
  Stop& depot = problem.stops[stop];
  const auto is_zero = [](double amount) { return amount == 0; };
  require(std::ranges::all_of(depot.demand, is_zero) && std::ranges::all_of(depot.collect, is_zero),
          "{} has stop {} as a depot, but that has a demand", whose, depot.id);
  depot.is_depot = true;
}

void validate_places(Problem& problem, const Vehicle& vehicle, const std::string& whose) {
  const int start = vehicle.start.value_or(problem.depot);
  const int end = vehicle.end.value_or(start);
  for (const int stop : {start, end}) mark_depot(problem, stop, whose);
  for (const int stop : vehicle.reloads_at.value_or(std::vector<int>{}))
    mark_depot(problem, stop, whose);
  for (const int stop : vehicle.serves_only.value_or(std::vector<int>{})) {
    require(stop >= 0 && stop < std::ssize(problem.stops), "{} names position {}, which is no stop",
            whose, stop);
  }
  const Window shift{
      std::max(vehicle.shift.opens, vehicle.open_start ? 0 : problem.stops[start].window.opens),
      std::min(vehicle.shift.closes, problem.stops[end].window.closes)};
  require(is_quantity(vehicle.shift.opens) && shift.opens <= shift.closes,
          "{} can start at {}, but must end by {}", whose, format_time(problem, shift.opens),
          format_time(problem, shift.closes));
  if (vehicle.breaks) validate_breaks(problem, *vehicle.breaks, shift, whose);
}

void validate_vehicle(Problem& problem, const Vehicle& vehicle, std::size_t dimensions) {
  const std::string whose =
      fmt::format("{}{}vehicle {}", vehicle.source, vehicle.source.empty() ? "" : ": ", vehicle.id);
  const std::size_t given =
      vehicle.capacity.empty() ? problem.capacity.size() : vehicle.capacity.size();
  require(given == dimensions, "{} has {} capacities, but there are {} kinds of load", whose, given,
          dimensions);
  const auto require_among = [&](std::optional<int> index, const auto& all, std::string_view what) {
    require(!index || (*index >= 0 && *index < std::ssize(all)),
            "{} names {} that the problem lacks", whose, what);
  };
  require_among(vehicle.profile, problem.profiles, "a profile");
  require_among(vehicle.handling, problem.handlings, "a handling");
  require_among(vehicle.odometer, problem.odometers, "an odometer");
  validate_numbers(vehicle, whose);
  validate_hours(problem, vehicle, whose);
  validate_places(problem, vehicle, whose);
}

/// A row of several vehicles gives them the ids "van-1", "van-2" and so on.
void validate_numbered_ids(const std::vector<Vehicle>& fleet) {
  std::unordered_map<std::string_view, int> counts;
  for (const Vehicle& row : fleet) counts[row.id] = row.count.value_or(most_stops);
  for (const Vehicle& row : fleet) {
    const std::string_view id = row.id;
    const std::size_t dash = id.rfind('-');
    const auto other =
        dash == std::string_view::npos ? counts.end() : counts.find(id.substr(0, dash));
    if (other == counts.end() || other->second == 1) continue;
    int ordinal = 0;
    std::from_chars(id.data() + dash + 1, id.data() + id.size(), ordinal);
    if (ordinal < 1 || ordinal > other->second || id.substr(dash + 1) != std::to_string(ordinal))
      continue;
    throw InputError(
        {.code = Diagnostic::Code::bad_vehicle,
         .text = fmt::format("{}{}two vehicles have the id {}, since the row {} numbers its own",
                             row.source, row.source.empty() ? "" : ": ", id, other->first),
         .vehicle = row.id});
  }
}

}  // namespace

void validate_vehicles(Problem& problem) {
  require(problem.max_duration.value_or(0) >= 0, "the longest duration must not be negative");
  validate_breaks(problem, problem.breaks,
                  problem.fleet.empty() ? problem.stops[problem.depot].window : Window{},
                  "each vehicle");
  if (problem.fleet.empty()) validate_hours(problem, {}, "each vehicle");
  std::size_t dimensions = problem.capacity.size();
  for (const Vehicle& vehicle : problem.fleet)
    dimensions = dimensions > 0 ? dimensions : vehicle.capacity.size();
  std::unordered_set<std::string> ids;
  std::int64_t count = 0;
  for (Vehicle& vehicle : problem.fleet) {
    if (vehicle.id.empty()) vehicle.id = std::to_string(ids.size() + 1);
    const auto describe = [&](Diagnostic& it) {
      it.code = Diagnostic::Code::bad_vehicle;
      it.vehicle = vehicle.id;
    };
    concerning(describe, [&] {
      require(ids.insert(vehicle.id).second, "{}{}two vehicles have the id {}", vehicle.source,
              vehicle.source.empty() ? "" : ": ", vehicle.id);
      validate_vehicle(problem, vehicle, dimensions);
    });
    count += vehicle.count ? std::min(*vehicle.count, most_stops) : std::ssize(problem.stops);
    require(count <= 20 * std::int64_t{most_stops},
            "the fleet has too many vehicles; give its rows smaller counts");
  }
  validate_numbered_ids(problem.fleet);
  if (problem.capacity.size() == dimensions) return;
  // Every vehicle has capacities of its own.
  problem.capacity.resize(dimensions);
  for (const Vehicle& vehicle : problem.fleet) {
    for (std::size_t d = 0; d < dimensions; ++d)
      problem.capacity[d] = std::max(problem.capacity[d], vehicle.capacity[d]);
  }
}

void validate_locks(const Problem& problem) {
  std::vector<int> locked_on(problem.stops.size(), -1);
  std::vector<std::size_t> place(problem.stops.size());
  std::unordered_set<std::string> groups;
  for (int vehicle = 0; vehicle < std::ssize(problem.locked); ++vehicle) {
    for (std::size_t index = 0; const int stop : problem.locked[vehicle]) {
      require(stop >= 0 && stop < std::ssize(problem.stops),
              "a locked route names position {}, which is no stop", stop);
      const Stop& it = problem.stops[stop];
      if (it.is_depot) continue;
      require(locked_on[stop] < 0, "stop {} is locked twice", it.id);
      require(it.group.empty() || groups.insert(it.group).second,
              "two stops of the group {} are locked", it.group);
      locked_on[stop] = vehicle;
      place[stop] = ++index;
    }
  }
  for (const auto& [pickup, delivery, amount] : problem.shipments) {
    require(locked_on[delivery] < 0 ||
                (locked_on[pickup] == locked_on[delivery] && place[pickup] < place[delivery]),
            "delivery {} is locked, but not after its pickup {}", problem.stops[delivery].id,
            problem.stops[pickup].id);
  }
}

}  // namespace ruta
