#pragma once

#include <cstdint>
#include <functional>
#include <stop_token>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"
#include "ruta/search/options.hpp"

namespace ruta {

struct Progress {
  double seconds = 0;
  std::int64_t iterations = 0;
  double fraction = 0;  ///< Of the time or the iterations allowed.
  /// The run so far, valid during the call. Its status says whether it has a solution yet.
  const Record& best;
};

/// Called at the first solution, then some ten times a second; from any of the search's threads,
/// but never from two at once.
using ProgressCallback = std::function<void(const Progress&)>;

/// Searches until a limit is reached or a stop is requested, and returns the best solution found,
/// which has passed the checker. Throws InputError for options that cannot be honoured, and
/// InfeasibleError if there is proved to be no solution.
Record solve(const Instance& instance, const Options& options = {},
             const ProgressCallback& on_progress = {}, std::stop_token stop = {});

}  // namespace ruta
