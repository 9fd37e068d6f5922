#include "ruta/search/enumeration.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/tolerance.hpp"

namespace ruta {
namespace {

constexpr std::size_t most_customers = 8;
/// For one kind. Only reloads, which any gap may have, can make the routes so many.
constexpr std::int64_t most_steps = 5'000'000;
constexpr std::size_t most_kinds = 8;

/// A set of customers, by their index among the instance's.
using Subset = unsigned;

struct PricedRoute {
  double cost = unlimited;
  Route stops;
};

/// Whether all that matters of the timing of a route's first trips is how soon they can end.
bool is_timed_by_earliest_end(const Problem& problem, const Vehicle& terms) {
  const bool duration_matters = terms.max_duration || terms.cost_per_time > 0;
  return terms.breaks->empty() && std::ranges::none_of(problem.stops, [&](const Stop& stop) {
           const bool may_wait =
               stop.window.opens > terms.shift.opens || !stop.more_windows.empty();
           return stop.release > 0 || (duration_matters && may_wait);
         });
}

bool is_over(double sum, double limit) {
  return sum > limit * (1 + 1e-12);
}

/// Late for the last window, if all have closed.
double service_begins(const Stop& stop, double arrival) {
  Window window = stop.window;
  for (const Window& later : stop.more_windows) {
    if (is_over(arrival, window.closes)) window = later;
  }
  return std::max(arrival, window.opens);
}

/// Finds one kind's cheapest feasible route through each subset.
class RouteEnumeration {
 public:
  RouteEnumeration(Run& run, int kind)
      : run_(run),
        instance_(run.instance()),
        kind_(kind),
        vehicle_(instance_.fleet().kinds()[kind]),
        cheapest_(Subset{1} << instance_.customers().size()),
        reloads_seen_(cheapest_.size()),
        compares_trips_(is_timed_by_earliest_end(instance_.problem(), vehicle_.terms)) {}

  std::vector<PricedRoute> cheapest() && {
    const double loading =
        vehicle_.start == anywhere ? 0 : instance_.problem().stops[vehicle_.start].service;
    extend({.clock = vehicle_.terms.shift.opens + loading, .load = {}});
    return std::move(cheapest_);
  }

 private:
  /// What a route has come to so far. None of it falls as the route goes on.
  struct Progress {
    Subset served = 0;
    int on_board = 0;  ///< Shipments.
    int reloads = 0;
    double distance = 0;
    double driving = 0;
    double service = 0;
    double clock = 0;
    std::array<double, most_load_dimensions> load;  ///< Delivered since it last loaded.
  };

  [[nodiscard]] int here() const { return route_.empty() ? vehicle_.start : route_.back(); }

  void extend(const Progress& progress) {
    const bool at_customer = !route_.empty() && instance_.is_customer(route_.back());
    const bool is_free = route_.size() >= vehicle_.locked.size();
    if (progress.on_board == 0 && is_free && (at_customer || !vehicle_.locked.empty()))
      judge(progress);
    if (must_stop()) return;
    for (std::size_t index = 0; index < instance_.customers().size(); ++index) {
      if ((progress.served >> index & 1) == 0)
        visit(progress, instance_.customers()[index], Subset{1} << index);
    }
    if (!at_customer && is_free) return;
    for (const int depot : *vehicle_.terms.reloads_at) visit(progress, depot, 0);
  }

  void visit(Progress progress, int stop, Subset member) {
    const Stop& it = instance_.problem().stops[stop];
    const bool is_delivery = instance_.partner(stop) >= 0 && !instance_.is_pickup(stop);
    if (route_.size() < vehicle_.locked.size() && vehicle_.locked[route_.size()] != stop) return;
    if (is_delivery && std::ranges::count(route_, instance_.partner(stop)) == 0) return;
    const Leg leg = instance_.true_leg(kind_, here(), stop);
    progress.served |= member;
    progress.on_board += instance_.is_pickup(stop) ? 1 : -static_cast<int>(is_delivery);
    progress.distance += leg.distance;
    progress.reloads += it.is_depot ? 1 : 0;
    progress.driving += leg.time;
    progress.service += it.service;
    progress.clock = service_begins(it, progress.clock + leg.time);
    if (is_hopeless(progress, stop)) return;
    for (int d = 0; d < instance_.dimensions(); ++d) {
      progress.load[d] = it.is_depot ? 0 : progress.load[d] + it.demand[d];
      if (is_over(progress.load[d], vehicle_.terms.capacity[d])) return;
    }
    progress.clock += it.service;
    route_.push_back(stop);
    if (!it.is_depot || is_promising_reload(progress)) extend(progress);
    route_.pop_back();
  }

  /// The search that follows needs time too, in case this does not finish.
  bool must_stop() {
    if (++steps_ % 1024 == 0 && run_.fraction(0) >= (instance_.has_reloads() ? 0.5 : 1))
      steps_ = most_steps;
    return steps_ >= most_steps;
  }

  /// False if the trips so far are overloaded, or others through the same stops do as well.
  bool is_promising_reload(const Progress& progress) {
    if (!compares_trips_ || route_.size() <= vehicle_.locked.size()) return true;
    const auto dominates = [&](const std::pair<int, Progress>& seen) {
      const auto& [depot, other] = seen;
      return depot == route_.back() && other.distance <= progress.distance &&
             other.driving <= progress.driving && other.service <= progress.service &&
             other.clock <= progress.clock && other.reloads <= progress.reloads;
    };
    if (std::ranges::any_of(reloads_seen_[progress.served], dominates)) return false;
    const std::vector<double> peak = peak_load(instance_, route_);
    for (int d = 0; d < instance_.dimensions(); ++d) {
      if (exceeds(peak[d], vehicle_.terms.capacity[d])) return false;
    }
    reloads_seen_[progress.served].emplace_back(route_.back(), progress);
    return true;
  }

  [[nodiscard]] bool is_hopeless(const Progress& progress, int stop) const {
    const Vehicle& terms = vehicle_.terms;
    return progress.distance == unlimited || !instance_.fleet().may_serve(kind_, stop) ||
           instance_.breaks_order_of_collections(route_.empty() ? anywhere : route_.back(), stop) ||
           std::popcount(progress.served) > terms.max_stops.value_or(most_stops) ||
           progress.reloads > terms.max_reloads.value_or(most_stops) ||
           is_over(progress.driving, terms.max_driving_time) ||
           is_over(progress.driving + progress.service, terms.max_duration.value_or(unlimited)) ||
           is_over(progress.distance,
                   std::min(instance_.problem().max_length, terms.max_distance)) ||
           is_over(progress.clock,
                   std::min(last_closing(instance_.problem().stops[stop]), terms.shift.closes));
  }

  void judge(const Progress& progress) {
    const Vehicle& terms = vehicle_.terms;
    PricedRoute& known = cheapest_[progress.served];
    const double distance =
        progress.distance + instance_.true_leg(kind_, here(), vehicle_.end).distance;
    double cost = terms.fixed_cost + terms.cost_per_distance * distance;
    const double least_wages = terms.cost_per_time * (progress.driving + progress.service);
    if (distance == unlimited || cost + least_wages >= known.cost) return;
    const int vehicle = vehicle_of_kind(instance_, kind_);
    if (terms.cost_per_time > 0) cost = route_totals(instance_, route_, vehicle).cost;
    if (cost < known.cost && route_violations(instance_, route_, vehicle).empty())
      known = {cost, route_};
  }

  Run& run_;
  const Instance& instance_;
  int kind_;
  const Fleet::Kind& vehicle_;
  std::vector<PricedRoute> cheapest_;
  std::vector<std::vector<std::pair<int, Progress>>> reloads_seen_;  ///< By subset, with the depot.
  bool compares_trips_;
  Route route_;
  std::int64_t steps_ = 0;
};

/// Tries every way to cover the customers with those routes, or to leave them out.
class Partitioning {
 public:
  Partitioning(Run& run, CapacityModel& model)
      : run_(run), instance_(run.instance()), model_(model) {
    for (int kind = 0; kind < std::ssize(instance_.fleet().kinds()); ++kind) {
      cheapest_.push_back(RouteEnumeration(run, kind).cheapest());
      spare_.push_back(instance_.fleet().kinds()[kind].count);
    }
    for (const int stop : instance_.required_customers()) {
      required_ |= Subset{1} << (std::ranges::find(instance_.customers(), stop) -
                                 instance_.customers().begin());
    }
  }

  std::optional<VehicleRoutes> best() && {
    cover(static_cast<Subset>(cheapest_[0].size()) - 1, {});
    return std::move(best_);
  }

 private:
  /// `rank` is a lower bound: it lacks the groups that are left out.
  void cover(Subset left, Rank rank) {
    if ((best_ && rank >= best_rank_) || (++steps_ % 1024 == 0 && (stopped_ = run_.expired())) ||
        stopped_)
      return;
    if (left == 0) return judge();
    const Subset first = left & (~left + 1);
    for (Subset part = left; part > 0 && std::ssize(routes_) < run_.fleet();
         part = (part - 1) & left) {
      for (int kind = 0; (part & first) != 0 && kind < std::ssize(spare_); ++kind) {
        const PricedRoute& route = cheapest_[kind][part];
        if (route.cost == unlimited || spare_[kind] == 0) continue;
        --spare_[kind];
        routes_.push_back({route.stops, kind});
        cover(left & ~part, {rank.missed, rank.routes + (run_.options().fewest_vehicles ? 1 : 0),
                             rank.cost + route.cost});
        routes_.pop_back();
        ++spare_[kind];
      }
    }
    if ((required_ & first) != 0) return;
    const int stop = instance_.customers()[std::countr_zero(first)];
    if (instance_.alternatives(stop).size() == 1) rank.missed += weight_of(instance_, stop);
    rank.cost += instance_.problem().stops[stop].prize;
    cover(left & ~first, rank);
  }

  void judge() {
    const Routes solution = by_vehicle(instance_, routes_);
    if (!broken_rules(instance_, solution).empty()) return;
    const Rank rank = run_.rank_of(solution);
    if ((best_ && rank >= best_rank_) || !violations(instance_, solution).empty()) return;
    const Loading loading(instance_, routes_);
    if (!model_.plugins_admit(loading.groups, loading.kinds)) return;
    best_ = routes_;
    best_rank_ = rank;
  }

  Run& run_;
  const Instance& instance_;
  CapacityModel& model_;
  std::vector<std::vector<PricedRoute>> cheapest_;  ///< By kind, then subset.
  std::vector<int> spare_;
  Subset required_ = 0;
  VehicleRoutes routes_;
  std::optional<VehicleRoutes> best_;
  Rank best_rank_;
  std::int64_t steps_ = 0;
  bool stopped_ = false;
};

}  // namespace

std::optional<VehicleRoutes> enumerate(Run& run, CapacityModel& model) {
  const Instance& instance = run.instance();
  if (instance.customers().size() > most_customers || instance.fleet().kinds().size() > most_kinds)
    return std::nullopt;
  return Partitioning(run, model).best();
}

}  // namespace ruta
