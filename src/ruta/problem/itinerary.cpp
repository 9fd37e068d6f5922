#include <algorithm>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/journey.hpp"

namespace ruta {
namespace {

/// With the breaks before it, and without the time that they take of its wait.
Visit visit_at(const Journey& journey, std::size_t call) {
  const Timetable::Times& times = journey.times[call];
  Visit visit{journey.calls[call], static_cast<double>(journey.shown[call]),
              static_cast<double>(times.arrival), 0, static_cast<double>(times.departure)};
  visit.begins = static_cast<double>(times.begins);
  visit.late = journey.lateness[call];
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

std::vector<Visit> itinerary(const Instance& instance, std::span<const int> route, int vehicle,
                             const RouteAmounts& amounts) {
  const Journey journey(instance, route, instance.fleet().kind_of(vehicle));
  std::vector<std::vector<double>> loads = loads_along(instance, journey.calls, amounts);
  std::vector<Visit> visits;
  for (std::size_t call = 0; call < journey.calls.size(); ++call) {
    Visit visit = visit_at(journey, call);
    visit.load = std::move(loads[call]);
    if (instance.is_customer(visit.stop)) {
      visit.ride = journey.ride_to(instance, call);
      if (!amounts.empty() && instance.units(visit.stop) > 1) visit.amount = amounts[call - 1];
    }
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
  const CostParts parts = journey.costs();
  const auto is_late = [](double lateness) { return lateness > 0; };
  return {static_cast<double>(journey.shown.back()),
          journey.duration(),
          parts.total,
          parts,
          overtime_in(journey.vehicle.terms, journey.duration()),
          static_cast<int>(std::ranges::count_if(journey.lateness, is_late))};
}

std::vector<double> peak_load(const Instance& instance, std::span<const int> route,
                              const RouteAmounts& amounts) {
  Route calls{anywhere};
  calls.insert(calls.end(), route.begin(), route.end());
  std::vector<double> peak(instance.dimensions());
  for (const std::vector<double>& load : loads_along(instance, calls, amounts)) {
    for (std::size_t d = 0; d < peak.size(); ++d) peak[d] = std::max(peak[d], load[d]);
  }
  return peak;
}

}  // namespace ruta
