#include "ruta/io/input/day_options.hpp"

#include "ruta/io/input/cells/times.hpp"
#include "ruta/io/input/cells/units.hpp"
#include "ruta/io/input/night.hpp"

namespace ruta::io {
namespace {

double minutes_in_unit(const Problem& problem) {
  const std::optional<Unit> unit = find_unit(problem.time_unit, Dimension::time);
  return unit ? unit->size : 1;
}

void warn_of_usual_vehicles(const Instance& instance, const Text& file) {
  const Problem& problem = instance.problem();
  const auto has_usual = [](const Stop& stop) { return !stop.usual_vehicle.empty(); };
  const bool has_any = std::ranges::any_of(problem.stops, has_usual);
  if (has_any && problem.change_cost == 0)
    file.warn(whole_file, "the usual vehicles have no effect without `change_cost`");
  if (problem.change_cost == 0) return;
  if (!has_any)
    file.warn(whole_file,
              "`change_cost` has no effect without `familiar` or a column usual_vehicle");
  const auto is_absent = [&](const Stop& stop) {
    return has_usual(stop) && !instance.fleet().find(stop.usual_vehicle) &&
           std::ranges::count(problem.fleet, stop.usual_vehicle, &Vehicle::id) == 0;
  };
  if (const auto stop = std::ranges::find_if(problem.stops, is_absent);
      stop != problem.stops.end()) {
    file.warn(whole_file,
              "the usual vehicle of {}, {}, is not in the fleet, so any other costs `change_cost`",
              in_quotes(stop->id), in_quotes(stop->usual_vehicle));
  }
}

void warn_of_bare_hours(const Problem& problem, const Text& file) {
  constexpr double most_hours = 24;
  const auto warn_if = [&](std::string_view option, double minutes) {
    if (minutes > 0 && minutes <= most_hours)
      file.warn(whole_file, "`{0}` is taken as {1} minutes; for hours, write {1}h", option,
                minutes);
  };
  if (!problem.clock_times) return;
  warn_if("overtime_after", problem.overtime_after.value_or(0));
  warn_if("rest", problem.rest ? problem.rest->after_driving : 0);
  if (!problem.traffic.empty() && problem.traffic.front().period.opens > 0 &&
      problem.traffic.front().period.closes <= most_hours)
    file.warn(whole_file,
              "`traffic` is taken in minutes after midnight; for hours, write 07:00-09:00");
}

}  // namespace

double hours_in_unit_of_time(const Problem& problem) {
  return minutes_in_unit(problem) / 60;
}

bool needs_times(const DayOptions& it) {
  return it.overtime_after || !it.traffic.empty() || it.rest || it.max_ride || !it.now.empty() ||
         (it.balance && it.balance->measure == Balance::Measure::duration);
}

void apply_day_options(Problem& problem, const ReadOptions& options, const Text& file) {
  const DayOptions& day = options.day;
  const double unit = options.clock_times ? minutes_in_unit(problem) : 1;
  const double hours = hours_in_unit_of_time(problem);
  if (day.late_cost) problem.late_cost = *day.late_cost * hours;
  if (day.overtime_cost) problem.overtime_cost = *day.overtime_cost * hours;
  if (day.max_late) problem.max_late = *day.max_late / unit;
  if (day.overtime_after) problem.overtime_after = *day.overtime_after / unit;
  if (day.max_ride) problem.max_ride = *day.max_ride / unit;
  if (!day.traffic.empty()) problem.traffic.clear();
  for (const auto& [period, factor] : day.traffic)
    problem.traffic.push_back({{period.opens / unit, period.closes / unit}, factor});
  if (!day.traffic.empty()) repeat_traffic_daily(problem);
  if (const std::optional<RestRule>& rest = day.rest) {
    const double own = rest->first_part > 0 ? minutes_in_unit(problem) : unit;
    problem.rest = {rest->duration / own, rest->after_driving / own, rest->first_part / own};
  }
  problem.split = problem.split || day.split;
  problem.return_empty = problem.return_empty || day.return_empty;
  if (day.balance) problem.balance = day.balance;
  if (day.change_cost) problem.change_cost = *day.change_cost;
  if (!day.familiar.empty() && !day.change_cost && problem.change_cost == 0)
    file.fail(whole_file,
              "`familiar` needs `change_cost`, the price of moving a stop to another vehicle");
}

void warn_of_idle_terms(const Instance& instance, const Text& file) {
  const Problem& problem = instance.problem();
  const auto warn_if = [&](bool is_idle, std::string_view option, std::string_view reason) {
    if (is_idle) file.warn(whole_file, "`{}` has no effect, as {}", option, reason);
  };
  const bool closes = std::ranges::any_of(instance.customers(), [&](int stop) {
    return last_closing(problem.stops[stop]) < unlimited;
  });
  const bool collects =
      std::ranges::any_of(problem.stops, [](const Stop& it) { return !it.collect.empty(); });
  warn_if(!closes && (problem.late_cost || problem.max_late),
          problem.late_cost ? "late_cost" : "max_late", "no customer's window closes");
  warn_if(problem.max_ride && problem.shipments.empty(), "max_ride", "there are no shipments");
  warn_if(problem.split && instance.dimensions() == 0, "split", "the stops have no demand");
  warn_if(problem.return_empty && !collects, "return_empty", "nothing is collected");
  warn_of_bare_hours(problem, file);
  warn_of_usual_vehicles(instance, file);
}

bool is_vague_time(const Problem& problem, std::string_view text) {
  if (!problem.clock_times) return false;
  const std::optional<Moment> moment = parse_moment(text);
  const auto is_tomorrow = [](const Stop& it) { return it.window.opens >= minutes_in_day; };
  return moment
             ? !moment->date && problem.first_day && std::ranges::any_of(problem.stops, is_tomorrow)
             : !parse_duration(text);
}

std::optional<double> time_in(const Problem& problem, std::string_view text) {
  const std::optional<Moment> moment = parse_moment(text);
  if (!moment) {
    if (problem.clock_times && text.size() == 4 && text.starts_with('0') && parse_hhmm(text))
      return parse_hhmm(text);
    const std::optional<double> minutes = parse_duration(text);
    return minutes ? *minutes / minutes_in_unit(problem) : parse_time(text);
  }
  const std::optional<int> days = moment->date && problem.first_day
                                      ? Calendar(problem.first_day).days_after_first(*moment->date)
                                      : 0;
  if (!moment->minutes || !days) return std::nullopt;
  return (*days * minutes_in_day + *moment->minutes) / minutes_in_unit(problem);
}

}  // namespace ruta::io
