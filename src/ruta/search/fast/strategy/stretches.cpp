#include "ruta/search/fast/strategy/stretches.hpp"

#include <algorithm>
#include <unordered_set>

#include "ruta/evaluation/segments/load_segment.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/validation.hpp"

namespace ruta {
namespace {

/// So that rounding never puts a stretch outside its own limits.
constexpr double leeway = 1 + 1e-13;

double closing_after(double time, Window window, std::span<const Window> more) {
  for (const Window& later : more) {
    if (time >= later.opens - 1e-9) window = later;
  }
  return window.closes;
}

/// Shares out one route's limits among its stretches.
class RouteShares {
 public:
  RouteShares(const Instance& instance, const VehicleRoute& route)
      : instance_(instance),
        journey_(instance, route, route.kind),
        kind_(route.kind),
        terms_(journey_.vehicle.terms),
        peak_(instance.dimensions()),
        last_(static_cast<int>(journey_.calls.size()) - 1) {
    for (const std::vector<double>& load : loads_along(instance, journey_.calls))
      std::ranges::transform(load, peak_, peak_.begin(), std::ranges::max);
    set_appointments();
  }

  /// For the customers between these two calls.
  [[nodiscard]] Vehicle between(int from, int to) const {
    const double share = 1.0 * (to - from) / last_;
    const auto part = [&](long double own, long double total, double limit) {
      return static_cast<double>(own + share * std::max(0.0L, limit - total));
    };
    const std::vector<int>& calls = journey_.calls;
    double driving = 0;
    for (int call = from; call < to; ++call)
      driving += instance_.true_leg(kind_, calls[call], calls[call + 1]).time;
    const double service =
        instance_.length_includes_service() ? service_along(instance_, kind_, calls) : 0;
    Vehicle terms{.start = calls[from],
                  .end = calls[to],
                  .breaks = breaks_between(from, to),
                  .max_distance =
                      part(journey_.driven[to] - journey_.driven[from], journey_.driven.back(),
                           std::min(terms_.max_distance, instance_.problem().max_length - service)),
                  .max_driving_time = part(driving, journey_.driving_time, terms_.max_driving_time),
                  .cost_per_distance = terms_.cost_per_distance,
                  .cost_per_time = terms_.cost_per_time,
                  .speed = terms_.speed,
                  .profile = terms_.profile,
                  .handling = terms_.handling,
                  .cost_per_service = terms_.cost_per_service,
                  .odometer = terms_.odometer,
                  .max_odometer = part(journey_.shown[to] - journey_.shown[from],
                                       journey_.shown.back(), terms_.max_odometer)};
    if (terms_.max_stops) terms.max_stops = part(to - from - 1, last_ - 1, *terms_.max_stops);
    if (!appointments_.empty()) {
      const auto& times = journey_.times[from];
      terms.shift = {
          (appointments_[from] + static_cast<double>(times.departure - times.begins)) / leeway,
          appointments_[to] * leeway};
    }
    for (int d = 0; d < instance_.dimensions(); ++d)
      terms.capacity.push_back(part(own_peak(from, to, d), peak_[d], terms_.capacity[d]) * leeway);
    return terms;
  }

 private:
  [[nodiscard]] const Break& break_at(const Timetable::Pause& pause) const {
    const auto begins = static_cast<double>(pause.begins);
    return *std::ranges::min_element(*terms_.breaks, {}, [&](const Break& it) {
      return std::pair(it.duration != pause.duration,
                       std::max({0.0, it.begins.opens - begins, begins - it.last_closing()}));
    });
  }

  [[nodiscard]] std::vector<Break> breaks_between(int from, int to) const {
    std::vector<Break> breaks;
    for (const auto& pause : journey_.pauses) {
      if (pause.before_call <= from || pause.before_call > to) continue;
      const Break& it = break_at(pause);
      breaks.push_back({it.duration, it.begins, it.more_windows, {}, true});
    }
    return breaks;
  }

  /// When each call begins, if it ends a stretch. The later it is on the route, the more it takes
  /// of what it could be put off, so that every stretch has some time to spare.
  void set_appointments() {
    const auto day = static_cast<double>(journey_.day.duration());
    const double most = terms_.max_duration.value_or(unlimited);
    if (!instance_.has_windows() && terms_.breaks->empty() && most == unlimited) return;
    appointments_.resize(last_ + 1);
    double slack =
        std::min({day / 10, most - day,
                  terms_.shift.closes - static_cast<double>(journey_.times.back().begins)});
    auto pause = journey_.pauses.rbegin();
    for (int call = last_; call >= 0; --call) {
      const auto begins = static_cast<double>(journey_.times[call].begins);
      if (call > 0 && call < last_) {
        const Stop& stop = instance_.problem().stops[journey_.calls[call]];
        slack = std::min(slack, closing_after(begins, stop.window, stop.more_windows) - begins);
      }
      appointments_[call] = begins + std::max(0.0, slack) * call / last_;
      if (pause == journey_.pauses.rend() || pause->before_call != call)
        slack += begins - static_cast<double>(journey_.times[call].arrival);
      for (; pause != journey_.pauses.rend() && pause->before_call == call; ++pause) {
        const auto rests = static_cast<double>(pause->begins);
        const Break& it = break_at(*pause);
        slack = std::min(slack, closing_after(rests, it.begins, it.more_windows) - rests);
      }
    }
  }

  /// Without what only passes through.
  [[nodiscard]] double own_peak(int from, int to, int dimension) const {
    const auto calls = std::span(journey_.calls).subspan(from + 1, to - from - 1);
    TrueLoadSegment load;
    for (const int stop : calls) {
      const TrueLoadSegment call = TrueLoadSegment::call(instance_, stop, dimension);
      if (call.shipped < 0 && std::ranges::count(calls, instance_.partner(stop)) == 0)
        load.from_depot -= call.shipped;
      load = load.then(call);
    }
    return load.peak();
  }

  const Instance& instance_;
  Journey journey_;
  int kind_;
  const Vehicle& terms_;
  std::vector<double> peak_;
  int last_;
  std::vector<double> appointments_;  ///< By call. Empty where time does not matter.
};

/// Stops that something outside a stretch ties to their vehicle.
std::unordered_set<int> ruled_stops(const Problem& problem) {
  std::unordered_set<int> stops;
  for (const Rule& rule : problem.rules) stops.insert(rule.stops.begin(), rule.stops.end());
  return stops;
}

/// A shipment with one end here becomes that stop's own load. Returns whether it is such a stop.
bool add_shipment(const Instance& whole, int original, std::span<const int> stretch, int first,
                  Problem& problem) {
  if (whole.partner(original) < 0) return false;
  const auto index_of = [&](int stop) {
    return static_cast<int>(std::ranges::find(stretch, stop) - stretch.begin());
  };
  Stop& stop = problem.stops[first + index_of(original)];
  std::vector<double> amount;
  for (int d = 0; d < whole.dimensions(); ++d)
    amount.push_back(std::abs(whole.true_shipped(original, d)));
  if (const int other = index_of(whole.partner(original)); other < std::ssize(stretch)) {
    if (whole.is_pickup(original))
      problem.shipments.push_back({first + index_of(original), first + other, amount});
    return false;
  }
  std::vector<double>& load = whole.is_pickup(original) ? stop.collect : stop.demand;
  load.resize(amount.size());
  std::ranges::transform(load, amount, load.begin(), std::plus());
  return true;
}

}  // namespace

std::vector<Stretch> cut_into_stretches(const Instance& instance, const VehicleRoutes& routes,
                                        int stops, Random& random) {
  std::vector<Stretch> stretches;
  for (int index = 0; index < std::ssize(routes); ++index) {
    const VehicleRoute& route = routes[index];
    const RouteShares shares(instance, route);
    const auto size = static_cast<int>(route.size());
    int first = static_cast<int>(instance.fleet().kinds()[route.kind].locked.size());
    for (int wanted = 1 + random.below(stops); first < size;
         wanted = stops / 2 + random.below(stops)) {
      int end = first;
      while (end < size && end - first < wanted && instance.is_customer(route[end])) ++end;
      if (end > first) stretches.push_back({index, first, end, shares.between(first, end + 1)});
      first = end + 1;
    }
  }
  return stretches;
}

StretchProblem::StretchProblem(const Instance& whole, const VehicleRoutes& routes,
                               const std::vector<const Stretch*>& stretches,
                               const Route& left_out) {
  const auto stops_of = [&](const Stretch* it) {
    return std::span(routes[it->route]).subspan(it->first, it->end - it->first);
  };
  for (const Stretch* stretch : stretches) {
    for (const std::optional<int> end : {stretch->terms.start, stretch->terms.end})
      originals_.push_back(end == anywhere ? stops_of(stretch)[0] : end.value_or(0));
  }
  const auto depots = static_cast<int>(originals_.size());
  for (const Stretch* stretch : stretches)
    std::ranges::copy(stops_of(stretch), std::back_inserter(originals_));
  std::ranges::copy(left_out, std::back_inserter(originals_));
  Problem problem = with_stops_only(whole.problem(), originals_);
  for (Stop& stop : std::span(problem.stops).first(depots))
    stop = {.location = stop.location, .is_depot = true, .site = stop.site};

  const std::unordered_set<int> ruled = ruled_stops(whole.problem());
  std::vector<int> owners(originals_.size(), -1);  // Of the stops that may not change stretch.
  for (int next = depots; const Stretch* stretch : stretches) {
    const int first = next;
    routes_.push_back({{}, static_cast<int>(routes_.size())});
    for (const int original : stops_of(stretch)) {
      const Stop& stop = whole.problem().stops[original];
      const bool is_tied = add_shipment(whole, original, stops_of(stretch), first, problem) ||
                           ruled.contains(original) || stop.release > 0 ||
                           whole.problem().collections != Collections::mixed;
      if (is_tied) owners[next] = routes_.back().kind;
      if (is_tied || !stop.group.empty() || !whole.is_optional(original))
        problem.stops[next].prize = 0;
      routes_.back().push_back(next++);
    }
    // A vehicle with no stops would cost nothing, but the route must still pass.
    problem.locked.push_back({first});
  }
  for (int index = 0; const Stretch* stretch : stretches) {
    Vehicle& vehicle = problem.fleet.emplace_back(stretch->terms);
    vehicle.open_start = std::exchange(vehicle.start, 2 * index) == anywhere;
    vehicle.open_end = std::exchange(vehicle.end, 2 * index + 1) == anywhere;
    vehicle.serves_only.emplace();
    for (int stop = depots; stop < std::ssize(originals_); ++stop) {
      if ((owners[stop] < 0 || owners[stop] == index) &&
          whole.fleet().may_serve(routes[stretch->route].kind, originals_[stop]))
        vehicle.serves_only->push_back(stop);
    }
    ++index;
  }
  instance_.emplace(std::move(problem));
}

Routes StretchProblem::in_whole(const VehicleRoutes& routes) const {
  Routes stretches(routes_.size());
  for (const VehicleRoute& route : routes) {
    for (const int stop : route) stretches[route.kind].push_back(originals_[stop]);
  }
  return stretches;
}

}  // namespace ruta
