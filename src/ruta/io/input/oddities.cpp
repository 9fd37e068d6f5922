#include "ruta/io/input/oddities.hpp"

#include <cmath>
#include <map>

#include "ruta/problem/metric.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

constexpr double earth_radius = 6371;

double median(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

double separation(const Point& a, const Point& b) {
  return std::hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

struct Outlier {
  int stop;
  double distance;  ///< From the middle.
  double ratio;     ///< To that of the farthest stop that is none.
};

/// The stops that have coordinates, as points in a space where the plain distance is about right:
/// on Earth, in kilometres.
class Scatter {
 public:
  explicit Scatter(const Problem& problem) {
    const bool on_globe = is_on_earth(problem);
    for (int stop = 0; stop < std::ssize(problem.stops); ++stop) {
      if (!problem.stops[stop].location) continue;
      const Point at = map_position(problem, stop);
      const Point unit = on_globe ? on_sphere(at) : at;
      const double scale = on_globe ? earth_radius : 1;
      points_.push_back({scale * unit.x, scale * unit.y, scale * unit.z});
      stops_.push_back(stop);
    }
  }

  [[nodiscard]] std::size_t size() const { return points_.size(); }

  /// The few that lie many times as far from the middle as all the rest, the farthest first.
  [[nodiscard]] std::vector<Outlier> outliers() const {
    const auto middle_of = [this](double Point::*axis) {
      std::vector<double> values;
      values.reserve(size());
      for (const Point& point : points_) values.push_back(point.*axis);
      return median(std::move(values));
    };
    const Point middle{middle_of(&Point::x), middle_of(&Point::y), middle_of(&Point::z)};
    std::vector<std::pair<double, int>> far;
    for (std::size_t index = 0; index < size(); ++index)
      far.emplace_back(separation(points_[index], middle), stops_[index]);
    std::ranges::sort(far, std::greater());
    std::size_t count = std::max<std::size_t>(size() / 10, size() > 5 ? 2 : 1);
    while (count > 0 && (far[count].first == 0 || far[count - 1].first < 10 * far[count].first))
      --count;
    std::vector<Outlier> found;
    for (const auto& [distance, stop] : std::span(far).first(count))
      found.push_back({stop, distance, distance / far[count].first});
    return found;
  }

  /// From a stop to the nearest other place, as it is for most of a sample.
  [[nodiscard]] double usual_gap() const {
    const std::size_t step = size() / 20 + 1;
    std::vector<double> gaps;
    for (std::size_t index = 0; index < size(); index += step) {
      double& gap = gaps.emplace_back(unlimited);
      for (const Point& other : points_) {
        const Point& here = points_[index];
        if (std::abs(here.x - other.x) >= gap) continue;
        if (const double apart = separation(here, other); apart > 0) gap = std::min(gap, apart);
      }
    }
    return median(std::move(gaps));
  }

 private:
  std::vector<Point> points_;
  std::vector<int> stops_;
};

bool is_at_origin(const Stop& stop) {
  return stop.location && stop.location->x == 0 && stop.location->y == 0;
}

void warn_of_strays(const Instance& instance, const Scatter& scatter, const Text& file) {
  const Problem& problem = instance.problem();
  const bool on_globe = is_on_earth(problem);
  Route at_origin;
  for (int stop = 0; problem.geographic && stop < instance.size(); ++stop) {
    if (is_at_origin(problem.stops[stop])) at_origin.push_back(stop);
  }
  if (!at_origin.empty()) {
    file.warn_about(instance, at_origin,
                    "at 0,0, in the Atlantic, as an address that was not found would be: " +
                        list_stops(instance, at_origin));
  }
  if (scatter.size() < 4) return;
  Route strays;
  double least_ratio = 0;
  for (const auto& [stop, distance, ratio] : scatter.outliers()) {
    // A depot may well be out of town.
    const double usual = instance.is_customer(stop) ? 20 : 150;
    const bool is_near = on_globe ? distance < usual : !instance.is_customer(stop) && ratio < 100;
    if (is_near || (problem.geographic && is_at_origin(problem.stops[stop]))) continue;
    strays.push_back(stop);
    least_ratio = ratio;
  }
  if (strays.empty()) return;
  file.warn_about(
      instance, strays,
      fmt::format("far from all other stops, {:.0f} times as far out as any of them: {}; are the "
                  "coordinates wrong, or swapped?",
                  least_ratio, list_stops(instance, strays)));
}

/// A small patch of fractions, well away from the origin and within the globe's range.
void warn_of_degrees(const Problem& problem, const Text& file) {
  if (problem.metric != Metric::euclidean || problem.geographic || problem.stops.size() < 3) return;
  Point low{unlimited, unlimited};
  Point high{-unlimited, -unlimited};
  std::size_t fractional = 0;
  std::size_t fine = 0;
  for (const Stop& stop : problem.stops) {
    const Point at = stop.location.value_or(Point{});
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
    fractional += at.x != std::round(at.x) || at.y != std::round(at.y) ? 1 : 0;
    fine += std::abs(std::remainder(100 * at.x, 1)) > 1e-6 ? 1 : 0;
  }
  const auto [nearer, farther] = std::minmax({std::max(-low.x, high.x), std::max(-low.y, high.y)});
  const double side = std::max(high.x - low.x, high.y - low.y);
  const std::size_t half = problem.stops.size() / 2;
  if (nearer > 90 || farther > 180 || farther < 3 * side || farther < 3 || fractional <= half ||
      side > (fine > half ? 20 : 3))
    return;
  file.warn(whole_file,
            "x and y are taken as a flat map, but look like degrees; if they are, put them in a "
            "table's columns "
            "longitude and latitude, or give `column` x=longitude `column` y=latitude");
}

void warn_of_rounding(const Problem& problem, const Scatter& scatter, const Text& file) {
  const bool may_choose =
      problem.metric == Metric::euclidean || problem.metric == Metric::great_circle;
  if (problem.metric == Metric::matrix || scatter.size() < 3 ||
      (may_choose && problem.rounding == Rounding::exact))
    return;
  const double step = may_choose && problem.rounding == Rounding::dimacs ? 0.1 : 1;
  const double gap = scatter.usual_gap() * resolution(problem);
  if (gap >= step) return;
  file.warn(whole_file,
            "distances are rounded to {}, but neighbouring stops are about {:.2g} apart; {}",
            step == 1 ? "whole numbers" : "tenths", gap,
            may_choose ? "give `rounding` exact" : "scale the coordinates up");
}

void warn_of_geo_minutes(const Instance& instance, const Text& file) {
  if (!has_degrees_and_minutes(instance.problem())) return;
  for (const Stop& stop : instance.problem().stops) {
    const Point at = stop.location.value_or(Point{});
    if (std::max(std::fmod(std::abs(at.x), 1), std::fmod(std::abs(at.y), 1)) < 0.605) continue;
    file.warn(whole_file,
              "GEO's coordinates are degrees.minutes, but node {} has over 60 minutes; for decimal "
              "degrees use GEOM, or a table with latitude and longitude",
              stop.id);
    return;
  }
}

void warn_of_midnight(const Instance& instance, const Text& file) {
  const Problem& problem = instance.problem();
  const auto has_hours = [](const Stop& stop) { return stop.window != Window{}; };
  const auto starts_at_zero = [](const Fleet::Kind& kind) { return kind.terms.shift.opens == 0; };
  if (!problem.clock_times || std::ranges::none_of(problem.stops, has_hours) ||
      std::ranges::none_of(instance.fleet().kinds(), starts_at_zero))
    return;
  Route early = instance.customers();
  std::erase_if(early, [&](int stop) {
    return problem.stops[stop].window.opens > 0 || problem.stops[stop].release > 0;
  });
  if (early.empty()) return;
  file.warn(
      whole_file,
      "vehicles have no time to start, so they may leave at midnight (00:00) to serve {}; give "
      "their depot a window, or `depot_hours` 08:00-18:00",
      list_stops(instance, early));
}

/// 1:00-3:00, "before 5:00" or "after 2:00" among the day's other windows.
void warn_of_small_hours(const Instance& instance, const Text& file) {
  const Problem& problem = instance.problem();
  const auto is_by_day = [](const Stop& it) {
    return it.window.opens >= 7 * 60 && it.window.closes < 24 * 60;
  };
  if (!problem.clock_times || std::ranges::none_of(problem.stops, is_by_day)) return;
  const double start = problem.stops[problem.depot].window.opens;
  Route early = instance.customers();
  std::erase_if(early, [&](int stop) {
    const auto [opens, closes] = problem.stops[stop].window;
    const bool closes_early = closes >= 60 && closes <= 6 * 60 && (start == 0 || closes < start);
    // 4:00-8:00 and 3:00-12:00 are a baker's mornings.
    const bool opens_early =
        opens >= 60 && opens < start &&
        (closes == unlimited ? opens < 6 * 60 : opens < 4 * 60 && closes <= 9 * 60);
    return !closes_early && !opens_early;
  });
  if (!early.empty())
    file.warn_about(
        instance, early,
        fmt::format(
            "windows in the small hours, though others are by day: {}; for the afternoon, write "
            "PM or 13:00",
            list_stops(instance, early)));
}

/// By the speed at which they would be driven.
void warn_of_travel_times(const Problem& problem, const Text& file) {
  if (problem.travel_times.empty() || !problem.geographic) return;
  std::vector<double> speeds;
  for (int stop = 1; stop < std::ssize(problem.stops); ++stop) {
    const double minutes = problem.travel_times[stop];
    if (!problem.stops[0].location || !problem.stops[stop].location || minutes == 0 ||
        minutes == unlimited)
      continue;
    const double angle =
        separation(on_sphere(map_position(problem, 0)), on_sphere(map_position(problem, stop)));
    speeds.push_back(60 * earth_radius * angle / minutes);
  }
  const double speed = speeds.empty() ? 0 : median(std::move(speeds));
  if (speed == 0 || (speed > 1.8 && speed < 400)) return;
  file.doubt_times(
      "the travel times are taken as minutes, which makes {:.1f} km/h, so they look like {}; "
      "if they are, write \"time ({})\" over them, or in the matrix's corner",
      speed, speed < 400 ? "seconds" : "hours", speed < 400 ? "s" : "h");
}

void warn_of_short_shifts(const Instance& instance, const Text& file) {
  if (!instance.problem().clock_times) return;
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    const double minutes = kind.terms.max_duration.value_or(unlimited);
    if (minutes > 16) continue;
    file.warn(whole_file,
              "the longest shift is taken as {0} minutes, but looks like hours; write {0}h",
              format_number(minutes));
  }
}

}  // namespace

void warn_of_oddities(const Instance& instance, const Text& file) {
  const Problem& problem = instance.problem();
  const Scatter scatter(problem);
  warn_of_strays(instance, scatter, file);
  warn_of_degrees(problem, file);
  warn_of_rounding(problem, scatter, file);
  warn_of_geo_minutes(instance, file);
  warn_of_midnight(instance, file);
  warn_of_small_hours(instance, file);
  warn_of_travel_times(problem, file);
  warn_of_short_shifts(instance, file);
}

void warn_of_regions(const Problem& problem, std::string_view remedy, const Text& file) {
  std::map<std::string_view, const Stop*> firsts;
  std::size_t grouped = 0;
  bool loads_differ = false;
  for (const Stop& stop : problem.stops) {
    if (stop.group.empty()) continue;
    ++grouped;
    const Stop* first = firsts.emplace(stop.group, &stop).first->second;
    loads_differ = loads_differ || first->demand != stop.demand;
  }
  if (grouped == firsts.size() || (!loads_differ && 2 * grouped <= problem.stops.size())) return;
  file.warn(whole_file,
            "only one stop of each group is served, which leaves {} out; if the groups are regions "
            "or kinds of customer, give {}",
            grouped - firsts.size(), remedy);
}

}  // namespace ruta::io
