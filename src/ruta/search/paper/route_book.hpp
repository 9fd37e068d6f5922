#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "ruta/routing/route_solver.hpp"
#include "ruta/search/options.hpp"
#include "ruta/search/paper/plan.hpp"

namespace ruta::paper {

/// How much work goes into a bound on a route's length.
enum class Scrutiny { none, one_tree, ascent, exact };

/// Prices sets of stops by Lagrangean relaxation, and remembers the answers.
///
/// A set's order and price come from Algorithm 1 run afresh on its sorted stops, so they depend on
/// the set alone. Bounds may depend on what was asked before, and only ever rule moves out.
class RouteBook {
 public:
  RouteBook(const Instance& instance, const Options& options, Statistics& statistics,
            std::function<bool()> should_stop);

  std::shared_ptr<const OrderedRoute> ordered(const Route& stops);
  /// Orders each group. There may be up to `fleet` routes.
  Plan plan(const Routes& groups, int fleet);

  /// Later bounds start from this route's multipliers, for the stops that it has.
  void start_from(const OrderedRoute& route);
  /// The set's length is no less. The work ends early if that reaches `cutoff`.
  Cost bound(const Route& stops, Scrutiny scrutiny, Cost cutoff);
  /// A short ascent's bounds on the set's length, and on its length with each arc.
  Tour arc_bounds(const Route& stops);

  /// Rises with length, so a bound on the length gives a bound on the price.
  [[nodiscard]] Price price(Cost length, Time service, bool used) const {
    return {std::max(Cost{0}, length + service - max_length_), used && count_vehicles_ ? 1 : 0,
            length};
  }
  [[nodiscard]] Time service(std::span<const int> stops) const;
  [[nodiscard]] const Instance& instance() const { return instance_; }

 private:
  struct KnownBound {
    Cost length = 0;
    Scrutiny scrutiny = Scrutiny::none;
  };

  const Instance& instance_;
  bool count_vehicles_;
  Cost max_length_;
  std::vector<Time> service_;  ///< By stop. Empty if it does not count toward a limit.
  std::vector<double> multipliers_;
  RouteSolver solver_;
  RouteRequest afresh_;
  RouteRequest bounding_;
  std::unordered_map<SetKey, std::shared_ptr<const OrderedRoute>> ordered_;
  std::size_t stops_held_ = 0;
  SetMemo<KnownBound> bounds_;
};

}  // namespace ruta::paper
