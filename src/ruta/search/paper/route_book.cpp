#include "ruta/search/paper/route_book.hpp"

#include <utility>

#include "ruta/problem/bounds.hpp"
#include "ruta/problem/checker.hpp"

namespace ruta::paper {
namespace {

constexpr int steps_to_rule_out = 30;
constexpr int steps_for_arc_bounds = 6;
constexpr std::size_t most_stops_held = 1'000'000;

/// A proof seldom changes the tour, and can cost a thousand times as much as finding it.
RouteOptions with_little_branching(RouteOptions options) {
  constexpr int most_nodes = 10;
  options.nodes = std::min(options.nodes, most_nodes);
  return options;
}

/// No feasible route is longer. One with a closed leg is.
Cost longest_route(const Instance& instance) {
  const Cost most = length_bound(instance, instance.problem().max_length, instance.size()).most;
  return instance.has_closed_legs() ? std::min(most, instance.distance_bound() - 1) : most;
}

}  // namespace

RouteBook::RouteBook(const Instance& instance, const Options& options, Statistics& statistics,
                     std::function<bool()> should_stop)
    : instance_(instance),
      count_vehicles_(options.fewest_vehicles),
      max_length_(longest_route(instance)),
      multipliers_(instance.size()),
      solver_(instance, with_little_branching(options.route), statistics),
      afresh_{.should_stop = should_stop},
      bounding_{
          .warm_start = true, .should_stop = std::move(should_stop), .multipliers = multipliers_} {
  if (instance.max_length() < no_limit && instance.length_includes_service()) {
    service_.resize(instance.size());
    for (const int stop : instance.customers()) service_[stop] = instance.service(stop);
  }
}

std::shared_ptr<const OrderedRoute> RouteBook::ordered(const Route& stops) {
  const SetKey key = key_of(stops);
  if (const auto known = ordered_.find(key); known != ordered_.end()) return known->second;
  stops_held_ += stops.size();
  if (stops_held_ > most_stops_held) {
    ordered_.clear();
    stops_held_ = stops.size();
  }
  Route sorted = stops;
  std::ranges::sort(sorted);
  Tour tour = solver_.solve(sorted, afresh_);
  const Time served = service(stops);
  Price priced = price(tour.cost, served, !stops.empty());
  // Within the rounding of the limit, or of the loads that Gecode packed, the checker decides.
  const bool doubtful =
      tour.cost + served >
          length_bound(instance_, instance_.problem().max_length, instance_.size()).safe ||
      loads_leave_doubt(instance_);
  const auto fits = [&](const Fleet::Kind& kind) {
    return route_violations(instance_, tour.stops, kind.vehicles.empty() ? 0 : kind.vehicles[0])
        .empty();
  };
  if (priced.excess == 0 && doubtful && std::ranges::none_of(instance_.fleet().kinds(), fits)) {
    priced.excess = 1;
  }
  return ordered_[key] = std::make_shared<const OrderedRoute>(
             OrderedRoute{key, std::move(tour.stops), std::move(tour.multipliers), served, priced});
}

Plan RouteBook::plan(const Routes& groups, int fleet) {
  Plan plan{.fleet = fleet};
  for (const Route& group : groups) {
    if (!group.empty()) plan.routes.push_back(ordered(group));
  }
  if (plan.size() < fleet) plan.routes.push_back(ordered({}));
  std::ranges::sort(plan.routes, {}, &OrderedRoute::key);
  return plan;
}

void RouteBook::start_from(const OrderedRoute& route) {
  for (std::size_t i = 0; i < route.stops.size(); ++i) {
    multipliers_[route.stops[i]] = route.multipliers[i];
  }
}

Cost RouteBook::bound(const Route& stops, Scrutiny scrutiny, Cost cutoff) {
  KnownBound& known = bounds_[key_of(stops)];
  if (known.scrutiny >= scrutiny || known.length >= cutoff) return known.length;
  if (scrutiny == Scrutiny::exact) {
    known = {ordered(stops)->price.length, scrutiny};
    return known.length;
  }
  bounding_.cutoff = cutoff;
  bounding_.steps = scrutiny == Scrutiny::one_tree ? 1 : steps_to_rule_out;
  const Tour tour = solver_.solve(stops, bounding_);
  known.length = std::max(known.length, tour.bound);
  // An ascent that the cutoff ended may have further to go for another move.
  known.scrutiny = tour.bound < cutoff ? scrutiny : Scrutiny::one_tree;
  return known.length;
}

Tour RouteBook::arc_bounds(const Route& stops) {
  RouteRequest request = bounding_;
  request.cutoff = no_limit;
  request.steps = steps_for_arc_bounds;
  request.arc_bounds = true;
  return solver_.solve(stops, request);
}

Time RouteBook::service(std::span<const int> stops) const {
  Time total = 0;
  if (service_.empty()) return total;
  for (const int stop : stops) total += service_[stop];
  return total;
}

}  // namespace ruta::paper
