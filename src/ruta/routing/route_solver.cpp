#include "ruta/routing/route_solver.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <utility>

#include "ruta/routing/branch_and_bound.hpp"
#include "ruta/routing/relaxation.hpp"

namespace ruta {

using routing::CostMatrix;
using routing::CostVector;
using routing::Graph;
using routing::Schedule;
using routing::StopPoll;

/// Works on places: the depot is 0, and the stops are 1 to n as they were given.
struct RouteSolver::Workspace {
  Workspace(const Instance& solved, const RouteOptions& chosen, Statistics& counted)
      : instance_(solved), options_(chosen), statistics_(counted), relaxation_(chosen) {}

  Tour timed_solve(std::span<const int> stops, const RouteRequest& request) {
    const auto began = std::chrono::steady_clock::now();
    Tour tour = solve(stops, request);
    tour.proved = tour.bound >= tour.cost;
    ++statistics_.lr_calls;
    statistics_.lr_seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    return tour;
  }

 private:
  Tour solve(std::span<const int> stops, const RouteRequest& request) {
    StopPoll poll(request.should_stop);
    scale_ = request.scale.value_or(instance_.cost_scale());
    if (stops.size() < 3 || !measure(stops, request, poll)) {
      scale_ = instance_.cost_scale();
      return without_relaxation(stops, request);
    }
    order_.resize(stops.size() + 1);
    std::iota(order_.begin(), order_.end(), 0);
    if (!request.warm_start) {
      routing::order_by_nearest_neighbour(distances_, order_);
    }
    relaxation_.reset(distances_, order_, request.cutoff);
    set_multipliers(stops, request.multipliers);

    Tour tour;
    trace_.clear();
    plain_steps_ = 0;
    tour.bound = std::max(Cost{0}, solve_dual(request, poll));
    if (request.arc_bounds) {
      tour.arc_bounds = arc_bounds();
    }
    if (!request.steps && !options_.is_plain && tour.bound < relaxation_.goal() &&
        close_gap(tour.bound, poll)) {
      tour.bound = std::max(tour.bound, relaxation_.goal());
    }
    read_best_tour(stops, tour);
    if (request.trace) read_trace(tour);
    return tour;
  }

  /// The better of the order given and its reverse, which for two stops or fewer are all there are.
  [[nodiscard]] Tour without_relaxation(std::span<const int> stops,
                                        const RouteRequest& request) const {
    Tour tour{.stops = Route(stops.rbegin(), stops.rend())};
    if (instance_.symmetric() || instance_.length(stops) <= instance_.length(tour.stops)) {
      std::ranges::reverse(tour.stops);
    }
    tour.cost = instance_.length(tour.stops);
    tour.bound = stops.size() < 3 ? tour.cost : 0;
    tour.multipliers.resize(stops.size());
    if (request.arc_bounds) {
      tour.arc_bounds.assign((stops.size() + 1) * (stops.size() + 1), tour.bound);
    }
    if (request.trace) {
      tour.trace = {in_user_units(static_cast<double>(tour.bound), tour.cost)};
      tour.stages = {Stage::closing};
    }
    return tour;
  }

  /// Small problems, whose routes are solved by the million, keep each distance once computed.
  Cost distance(int from, int to, const RouteRequest& request) {
    if (request.scale) {
      const Fleet::Kind& kind = instance_.fleet().kinds()[request.kind];
      const int depot = instance_.depot();
      const Leg leg = instance_.true_leg(request.kind, from == depot ? kind.start : from,
                                         to == depot ? kind.end : to);
      return std::llround(std::min(leg.distance, request.longest_leg) * scale_);
    }
    constexpr int most_stops_remembered = 512;
    const int size = instance_.size();
    if (size > most_stops_remembered) return instance_.distance(from, to);
    if (remembered_.size() == 0) remembered_.setConstant(size, size, -1);
    Cost& known = remembered_(from, to);
    if (known < 0) known = instance_.distance(from, to);
    return known;
  }

  /// Fills the table of distances. False if told to stop first.
  bool measure(std::span<const int> stops, const RouteRequest& request, StopPoll& poll) {
    const int places = static_cast<int>(stops.size()) + 1;
    const auto stop_at = [&](int place) {
      return place == 0 ? instance_.depot() : stops[place - 1];
    };
    distances_.resize(places, places);
    for (int a = 0; a < places && !poll.stop_after(a); ++a) {
      distances_(a, a) = 0;
      for (int b = 0; b < a; ++b) {
        distances_(a, b) = distance(stop_at(a), stop_at(b), request);
        distances_(b, a) = instance_.symmetric() && !request.scale
                               ? distances_(a, b)
                               : distance(stop_at(b), stop_at(a), request);
      }
    }
    return !poll.stopped();
  }

  void set_multipliers(std::span<const int> stops, std::span<const double> by_stop) {
    const Graph& graph = relaxation_.graph();
    graph.first_multipliers(multipliers_);
    if (by_stop.empty() || !graph.stops_are_nodes()) {
      return;
    }
    const auto limit = static_cast<double>(graph.multiplier_limit());
    for (int place = 1; place < graph.places(); ++place) {
      const double scaled = by_stop[stops[place - 1]] * static_cast<double>(graph.unit());
      multipliers_[place] = static_cast<Cost>(std::clamp(scaled, -limit, limit));
    }
  }

  /// Algorithm 1 as printed settles most short routes. Where it stalls, guided steps go on from it.
  Cost solve_dual(const RouteRequest& request, StopPoll& poll) {
    const Schedule plain{.steps = request.steps.value_or(options_.iterations),
                         .patience = 10,
                         .rho = options_.rho,
                         .trace = request.trace ? &trace_ : nullptr};
    Schedule guided = plain;
    guided.patience = request.steps ? plain.patience : 40;
    guided.rho = std::pow(options_.rho, 2);
    guided.deflection = request.steps ? 0.3 : 0.7;
    guided.clustered = true;
    if (!request.warm_start || options_.is_plain) {
      const Cost bound = relaxation_.ascend(multipliers_, {}, plain, poll);
      plain_steps_ = trace_.size();
      if (request.steps || options_.is_plain || bound >= relaxation_.goal() || poll.stopped())
        return bound;
    }
    // The step's size comes from the tour's length, so a poor tour makes a poor ascent.
    if (!request.steps) relaxation_.polish_best_tour(poll);
    return relaxation_.ascend(multipliers_, {}, guided, poll);
  }

  /// Whether it could be shown that no tour costs less than the relaxation's goal.
  bool close_gap(Cost bound, StopPoll& poll) {
    relaxation_.polish_best_tour(poll);
    relaxation_.polish_tree(poll);
    if (bound >= relaxation_.goal()) {
      return true;
    }
    // A node's work grows with the square of the stops, and its chance to end the search falls.
    constexpr double long_route = 100;
    const double share = std::min(1.0, long_route / static_cast<double>(distances_.rows() - 1));
    const auto nodes = static_cast<int>(options_.nodes * share * share);
    return nodes > 0 && !poll.stopped() &&
           routing::branch_and_bound(relaxation_, multipliers_, nodes, poll);
  }

  std::vector<Cost> arc_bounds() {
    const Graph& graph = relaxation_.graph();
    relaxation_.tree().edge_bounds(graph, multipliers_, edge_bounds_);
    std::vector<Cost> bounds;
    bounds.reserve(distances_.size());
    for (int from = 0; from < graph.places(); ++from) {
      for (int to = 0; to < graph.places(); ++to) {
        bounds.push_back(graph.ceiling(edge_bounds_(from, graph.arrival(to))));
      }
    }
    return bounds;
  }

  void read_best_tour(std::span<const int> stops, Tour& tour) {
    const auto unit = static_cast<double>(relaxation_.graph().unit());
    tour.cost = relaxation_.upper();
    tour.stops.reserve(stops.size());
    tour.multipliers.reserve(stops.size());
    for (const int place : std::span(relaxation_.best_tour()).subspan(1)) {
      tour.stops.push_back(stops[place - 1]);
      tour.multipliers.push_back(static_cast<double>(multipliers_[place]) / unit);
    }
  }

  [[nodiscard]] Bounds in_user_units(double lower, Cost upper) const {
    return {lower / scale_, static_cast<double>(upper) / scale_};
  }

  /// Each step's bounds, and then the final ones if rounding up or branching improved on those.
  void read_trace(Tour& tour) const {
    for (const auto& [lower, upper] : trace_) tour.trace.push_back(in_user_units(lower, upper));
    tour.stages.assign(plain_steps_, Stage::subgradient);
    tour.stages.resize(trace_.size(), Stage::guided);
    if (trace_.back() == std::pair(static_cast<double>(tour.bound), tour.cost)) return;
    tour.trace.push_back(in_user_units(static_cast<double>(tour.bound), tour.cost));
    tour.stages.push_back(Stage::closing);
  }

  const Instance& instance_;
  RouteOptions options_;
  Statistics& statistics_;
  routing::Relaxation relaxation_;
  double scale_ = 1;
  CostMatrix remembered_;
  CostMatrix distances_;
  CostMatrix edge_bounds_;
  CostVector multipliers_;
  routing::Order order_;
  std::vector<std::pair<double, Cost>> trace_;
  std::size_t plain_steps_ = 0;
};

RouteSolver::RouteSolver(const Instance& instance, const RouteOptions& options,
                         Statistics& statistics)
    : workspace_(std::make_unique<Workspace>(instance, options, statistics)) {}

RouteSolver::~RouteSolver() = default;

Tour RouteSolver::solve(std::span<const int> stops, const RouteRequest& request) {
  return workspace_->timed_solve(stops, request);
}

}  // namespace ruta
