#pragma once

#include <algorithm>
#include <chrono>

#include "ruta/roads/http.hpp"
#include "ruta/search/options.hpp"

// How a run's time limit is shared between the search and a routing server.
namespace ruta::api {

inline roads::Patience patience_of(const Options& options, const std::stop_token& stop) {
  using Clock = std::chrono::steady_clock;
  if (!options.time_limit) return {.stop = stop};
  const std::chrono::duration<double> limit(std::min(*options.time_limit, 1e8));
  return {options.started.value_or(Clock::now()) + duration_cast<Clock::duration>(limit), stop};
}

inline Options leaving_time_for_shapes(Options options) {
  if (options.time_limit) *options.time_limit -= std::min(1.0, *options.time_limit / 10);
  return options;
}

/// A plan is worth a last second, even after an interruption or at the limit.
inline roads::Patience patience_for_shapes(const Options& options, const std::stop_token& stop) {
  const auto soon = std::chrono::steady_clock::now() + std::chrono::seconds(1);
  if (stop.stop_requested()) return {.deadline = soon};
  roads::Patience patience = patience_of(options, stop);
  if (patience.deadline) patience.deadline = std::max(*patience.deadline, soon);
  return patience;
}

}  // namespace ruta::api
