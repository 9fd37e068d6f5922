#pragma once

#include <algorithm>
#include <string>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

// The outputs that only write_output() offers.
namespace ruta::io {

/// A row for each visit, the depot's included.
std::string format_stop_list(const Instance& instance, const Record& record);

std::string format_geojson(const Instance& instance, const Record& record);

/// One page that needs no other file.
std::string format_report(const Instance& instance, const Record& record);

/// Whether arrival times mean anything.
inline bool is_timed(const Instance& instance) {
  const Problem& problem = instance.problem();
  if (problem.clock_times || !problem.travel_times.empty() || problem.speed != 1) return true;
  return std::ranges::any_of(problem.stops, [&](const Stop& stop) {
    return stop.window.opens > 0 || stop.window.closes != unlimited ||
           (stop.service > 0 && !problem.geographic);
  });
}

/// A record saved in the course of a run has no proofs yet.
inline bool is_proved(const Record& record, std::size_t route) {
  return route < record.proofs.size() && record.proofs[route].order_proved_optimal;
}

}  // namespace ruta::io
