#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ruta/models/model_options.hpp"
#include "ruta/problem/solution.hpp"
#include "ruta/routing/route_options.hpp"

namespace ruta {

enum class Preset { fast, paper };

/// What Gecode is asked about: each move not ruled out, each accepted solution, or each new best.
enum class CpCheck { moves, accepted, incumbent };

/// Whether Gecode is asked about the changed routes or the whole allocation.
enum class CpScope { routes, full };

/// What the paper leaves open in Algorithm 2.
struct PaperOptions {
  bool first_descent = true;  ///< Improve the CP/LR start by VND: the paper's Table 2, start (1).
  int shakes = 0;             ///< Random moves in one shaking; 0 derives it from the instance.
  /// By name, in the order of shaking. Empty means the paper's four.
  std::vector<std::string> neighbourhoods;
  int region_stops = 12;  ///< That the neighbourhood "region" frees.
};

/// A part of the fast preset that can be left out, to measure what it contributes.
enum class Lever {
  descent,
  swap_star,
  crossings,
  population,
  screening,  ///< Has no effect.
  route_control,
  decomposition,
  reordering,  ///< Has no effect.
  enumeration,
  lin_kernighan,
  tolerance
};

/// In the order of the enumerators.
inline constexpr std::array lever_names{
    "descent",       "swap-star",  "crossings",   "population",    "screening", "route-control",
    "decomposition", "reordering", "enumeration", "lin-kernighan", "tolerance"};

struct Options {
  /// The preset's defaults. Any member may be changed afterwards.
  static Options of(Preset preset);

  Preset preset = Preset::fast;
  /// Seconds from `started`. With neither limit, a time is picked from the problem's size.
  std::optional<double> time_limit;
  /// For `paper`, rounds of Algorithm 2's outer loop; for `fast`, shakes on each thread.
  std::optional<std::int64_t> iterations;
  /// When the clock began, if before the call to solve().
  std::optional<std::chrono::steady_clock::time_point> started;
  std::uint64_t seed = 1;
  int threads = 0;  ///< 0 means every core.
  /// Rank solutions by their number of routes first, and by distance second.
  bool fewest_vehicles = false;
  /// Start from this plan, repaired if it does not fit the problem.
  std::optional<Routes> initial;

  ModelOptions model;
  CpCheck cp_check = CpCheck::incumbent;
  CpScope cp_scope = CpScope::routes;
  std::int64_t cp_failures = 20'000;  ///< Limits each search for an allocation.
  RouteOptions route;
  bool trace_bounds = false;  ///< Record Algorithm 1's bounds on each route returned.
  PaperOptions paper;
  std::vector<Lever> without;
  /// Work on a lower bound too, and stop once the plan is proved to cost at most so many percent
  /// more than the optimum. The time limit is then 60 s unless it is set.
  std::optional<double> gap;
  /// End before the limit once more time seems of no use. It is set where no limit is.
  bool stops_when_converged = false;
  Amounts initial_amounts{};  ///< Of `initial`, if it splits orders and says how.

  [[nodiscard]] bool uses(Lever lever) const {
    return std::ranges::find(without, lever) == without.end();
  }
};

}  // namespace ruta
