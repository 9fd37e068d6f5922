#include "ruta/io/input/night.hpp"

#include "ruta/io/input/cells/times.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

/// From when the first vehicle may start until the last must end.
Window working_hours(const Problem& problem) {
  const Window depot = problem.stops[problem.depot].window;
  Window hours{unlimited, 0};
  for (const Vehicle& vehicle : problem.fleet) {
    const Window own = vehicle.shift != Window{} ? vehicle.shift : depot;
    hours = {std::min(hours.opens, own.opens), std::max(hours.closes, own.closes)};
  }
  return problem.fleet.empty() ? depot : hours;
}

/// Where the vehicles' hours have no end, it is taken to be a day after the last window.
double end_of_work(const Problem& problem) {
  if (const double closes = working_hours(problem).closes; closes < unlimited) return closes;
  double last = 0;
  for (const Stop& stop : problem.stops)
    last = std::max(last, last_closing(stop) < unlimited ? last_closing(stop) : stop.window.opens);
  return std::max<double>(last, minutes_in_day) + minutes_in_day;
}

void postpone(Window& window) {
  // A bare deadline stays open from the start.
  window = {window.opens == 0 ? 0 : window.opens + minutes_in_day, window.closes + minutes_in_day};
}

/// Whether it was moved.
bool fit(Window& window, Window hours) {
  const double tomorrow = window.opens + minutes_in_day;
  const bool is_night =
      hours.closes > minutes_in_day && hours.closes < hours.opens + minutes_in_day;
  const bool opens_at_night = window.closes == unlimited && window.opens > 0;
  if (is_night && tomorrow <= hours.closes && (window.closes < hours.opens || opens_at_night)) {
    postpone(window);
    return true;
  }
  if (window.opens <= hours.closes || window.opens >= minutes_in_day ||
      window.closes == unlimited || window.closes - minutes_in_day < hours.opens)
    return false;
  window = {0, window.closes - minutes_in_day};
  return true;
}

void fit_breaks(std::vector<Break>& breaks, Window hours) {
  for (Break& pause : breaks) fit(pause.begins, hours);
}

}  // namespace

void fit_into_working_hours(Problem& problem, const Text& file) {
  if (!problem.clock_times || problem.first_day) return;
  for (Vehicle& vehicle : problem.fleet) {
    fit(vehicle.shift, problem.stops[vehicle.start.value_or(problem.depot)].window);
    if (vehicle.breaks && vehicle.shift != Window{}) fit_breaks(*vehicle.breaks, vehicle.shift);
  }
  const Window hours = working_hours(problem);
  fit_breaks(problem.breaks, hours);
  for (TimedMatrix& matrix : problem.travel_times_from)
    matrix.from = within_working_hours(problem, matrix.from);
  const Stop* first = nullptr;
  for (Stop& stop : problem.stops) {
    if (stop.is_depot) continue;
    bool is_moved = fit(stop.window, hours);
    for (Window& window : stop.more_windows) is_moved = fit(window, hours) || is_moved;
    if (Window release{stop.release, unlimited}; fit(release, hours)) stop.release = release.opens;
    if (is_moved && first == nullptr) first = &stop;
  }
  if (first == nullptr) return;
  file.warn(whole_file,
            "windows such as that of {} are taken on the day on which they meet the vehicles' "
            "hours, {} to {}",
            in_quotes(first->id), format_time(problem, hours.opens),
            format_time(problem, hours.closes));
}

void repeat_traffic_daily(Problem& problem) {
  constexpr double most_days = 31;
  const std::vector<Congestion> daily = problem.traffic;
  const auto is_time_of_day = [](const Congestion& it) {
    return it.period.opens < minutes_in_day && it.period.closes < it.period.opens + minutes_in_day;
  };
  if (!problem.clock_times || !std::ranges::all_of(daily, is_time_of_day)) return;
  const double end = std::min(end_of_work(problem), most_days * minutes_in_day);
  for (const auto& [period, factor] : daily) {
    if (period.closes > minutes_in_day)
      problem.traffic.push_back({{0, period.closes - minutes_in_day}, factor});
    for (int day = 1; period.opens + day * minutes_in_day < end; ++day) {
      const double later = day * minutes_in_day;
      problem.traffic.push_back({{period.opens + later, period.closes + later}, factor});
    }
  }
}

double within_working_hours(const Problem& problem, double time) {
  if (!problem.clock_times || problem.first_day) return time;
  const Window hours = working_hours(problem);
  const bool is_tomorrow = time < hours.opens && time + minutes_in_day <= hours.closes &&
                           hours.closes < hours.opens + minutes_in_day;
  return is_tomorrow ? time + minutes_in_day : time;
}

void put_mornings_after_midnight(Problem& problem, const Text& file) {
  if (problem.first_day) return;
  for (Stop& stop : problem.stops) {
    if (stop.window.closes > noon || !stop.more_windows.empty()) continue;
    postpone(stop.window);
    file.warn(whole_file,
              "windows that close by noon are taken for the morning after; give the depot hours to "
              "be sure");
  }
}

}  // namespace ruta::io
