#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <string>
#include <vector>

#include "ruta/io/output/cell.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

// The outputs behind write_output() and --save-matrices.
namespace ruta::io {

/// A header, a row for each visit, the depot's included, and one for each stop that is left out.
void for_each_stop_row(const Instance& instance, const Record& record,
                       const std::function<void(const Cells&)>& take);
std::string format_stop_list(const Instance& instance, const Record& record);

std::string format_geojson(const Instance& instance, const Record& record);

/// One page that needs no other file.
std::string format_report(const Instance& instance, const Record& record);

/// The bytes of an .xlsx file, with a summary and a sheet for each vehicle.
std::string format_workbook(const Instance& instance, const Record& record);

/// A square table with the stops' ids down and across, that --matrix or --travel-times reads.
std::string format_matrix(const Problem& problem, const std::vector<double>& matrix,
                          std::string_view corner);

/// Whether arrival times mean anything. This and the next look at every stop, so ask once a file.
inline bool is_timed(const Instance& instance) {
  const Problem& problem = instance.problem();
  if (problem.clock_times || !problem.travel_times.empty() || problem.speed != 1 ||
      instance.is_walked() || instance.balances(Balance::Measure::duration))
    return true;
  const auto has_hours = [&](const Fleet::Kind& kind) {
    const Vehicle& it = kind.terms;
    return it.shift != Window{} || it.max_duration || !it.breaks->empty() ||
           it.max_driving_time != unlimited || it.cost_per_time > 0 || it.overtime_after ||
           it.speed || (it.profile && !problem.profiles[*it.profile].travel_times.empty());
  };
  return std::ranges::any_of(instance.fleet().kinds(), has_hours) ||
         std::ranges::any_of(problem.stops, [&](const Stop& stop) {
           return stop.window != Window{} || stop.release > 0 ||
                  (stop.service > 0 && !problem.geographic);
         });
}

/// Whether anything is loaded elsewhere than at a depot.
inline bool picks_up(const Instance& instance) {
  const Problem& problem = instance.problem();
  return !problem.shipments.empty() ||
         std::ranges::any_of(problem.stops, [](const Stop& stop) { return !stop.collect.empty(); });
}

/// Whether a stop may be served after its window, or has been.
inline bool may_be_late(const Instance& instance) {
  const Problem& problem = instance.problem();
  return problem.late_cost || problem.max_late || problem.now ||
         std::ranges::any_of(problem.stops,
                             [](const Stop& it) { return it.late_cost || it.max_late; });
}

inline std::span<const Detail> details_of(const Instance& instance, int vehicle) {
  const std::vector<Vehicle>& rows = instance.problem().fleet;
  if (rows.empty()) return {};
  const auto row = std::ranges::find(rows, instance.fleet().row_id(vehicle), &Vehicle::id);
  return row == rows.end() ? std::span<const Detail>{} : row->details;
}

/// Empty if the vehicle has no such note.
inline std::string vehicle_detail(const Instance& instance, int vehicle, const std::string& name) {
  const std::span<const Detail> details = details_of(instance, vehicle);
  const auto found = std::ranges::find(details, name, &Detail::name);
  return found == details.end() ? "" : found->text;
}

inline std::vector<std::string> vehicle_detail_names(const Problem& problem) {
  std::vector<std::string> names;
  for (const Vehicle& row : problem.fleet) {
    for (const Detail& it : row.details) {
      if (std::ranges::count(names, it.name) == 0) names.push_back(it.name);
    }
  }
  return names;
}

/// An open route may have a break after its last stop.
inline bool is_after(const TakenBreak& pause, const Visit& visit) {
  return pause.begins >= visit.departure && pause.ends > visit.departure;
}

/// The stop that a vehicle is on its way to is settled, but not yet done.
inline bool is_done(const Instance& instance, const Visit& visit) {
  return instance.is_done(visit.stop) && visit.begins <= instance.problem().now;
}

/// Whether the stop's goods were on a vehicle at Problem::now. Where vehicles reload, a later
/// planning could not tell that from the route.
inline bool is_aboard(const Instance& instance, int stop) {
  return instance.has_reloads() &&
         std::ranges::any_of(instance.problem().underway, [stop](const Underway& it) {
           return std::ranges::count(it.aboard, stop) > 0;
         });
}

inline std::vector<Visit> visits_of(const Instance& instance, const Record& record, int vehicle) {
  return itinerary(instance, record.routes[vehicle], vehicle, amounts_on(record.amounts, vehicle));
}

/// One of the parts that add up to a plan's cost.
struct CostPart {
  const char* key;
  const char* label;
  double cost;
};

inline std::array<CostPart, 9> parts_of_cost(const Instance& instance, const Record& record) {
  const CostParts parts = cost_parts(instance, record.routes, record.amounts);
  return {{{"distance", "Distance", parts.distance},
           {"fixed", "Vehicles", parts.fixed},
           {"time", "Wages", parts.time},
           {"overtime", "Overtime", parts.overtime},
           {"late", "Lateness", parts.late},
           {"changes", "Changes of vehicle", parts.changes},
           {"balance", "Balance", parts.balance},
           {"prizes", "Prizes forgone", parts.prizes},
           {"side", "Side constraints", record.side_cost}}};
}

/// The indices of the routes that have stops, which are their vehicles'.
inline std::vector<int> vehicles_in_use(const Routes& routes) {
  std::vector<int> vehicles;
  for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
    if (!routes[vehicle].empty()) vehicles.push_back(vehicle);
  }
  return vehicles;
}

inline std::ptrdiff_t customers_on(const Instance& instance, const Route& route) {
  return std::ranges::count_if(route, [&](int stop) { return instance.is_customer(stop); });
}

/// A record saved in the course of a run has no proofs yet.
inline bool is_proved(const Record& record, std::size_t route) {
  return route < record.proofs.size() && record.proofs[route].order_proved_optimal;
}

}  // namespace ruta::io
