#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"
#include "ruta/routing/route_options.hpp"

namespace ruta {

struct RouteRequest {
  /// Also take the order given as an upper bound; the tour returned is then never longer.
  bool warm_start = false;
  /// Give up once the bound shows that no order costs less than this.
  Cost cutoff = no_limit;
  bool trace = false;
  /// Polled between steps.
  std::function<bool()> should_stop;
};

struct Tour {
  Route stops;
  Cost cost = 0;
  Cost bound = 0;  ///< No order of these stops costs less.
  bool proved = false;
  std::vector<Bounds> trace;
};

/// Orders one vehicle's stops by distance alone: Lagrangean relaxation on 1-trees, then branch
/// and bound. Memory is quadratic in the route's stops. One per thread.
class RouteSolver {
 public:
  /// Adds its calls and its time to `statistics`.
  RouteSolver(const Instance& instance, const RouteOptions& options, Statistics& statistics);
  ~RouteSolver();

  Tour solve(std::span<const int> stops, const RouteRequest& request = {});

 private:
  struct Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace ruta
