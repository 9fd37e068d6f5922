#include "ruta/search/enumeration/enumeration.hpp"

#include <algorithm>
#include <bit>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/enumeration/cheapest_routes.hpp"
#include "ruta/search/enumeration/side_orders.hpp"
#include "ruta/search/fast/strategy/start.hpp"
#include "ruta/search/supports.hpp"

namespace ruta {
namespace {

constexpr std::size_t always_enumerated = 10;
/// A few more customers are tried briefly. That is enough where the limits are tight, and those are
/// the problems on which local search can miss the optimum.
constexpr std::size_t most_enumerated = 14;
constexpr std::size_t most_enumerated_kinds = 40;
constexpr std::int64_t most_steps = 5'000'000;
constexpr std::int64_t brief_steps = 300'000;

Rank operator+(const Rank& one, const Rank& other) {
  return {one.missed + other.missed, one.routes + other.routes, one.cost + other.cost};
}

/// Tries every way to cover the customers with each kind's cheapest routes, or to leave them out.
class Partitioning {
 public:
  explicit Partitioning(Worker& worker)
      : run_(worker.run()),
        instance_(run_.instance()),
        side_orders_(worker),
        least_side_cost_(worker.model().side().traits().least_cost.value_or(-unlimited)),
        is_brief_(instance_.customers().size() > always_enumerated),
        steps_left_(is_brief_ ? brief_steps : most_steps) {
    for (int kind = 0; kind < std::ssize(instance_.fleet().kinds()); ++kind) {
      CheapestRoutes routes = cheapest_routes(run_, kind, steps_left_);
      is_complete_ = is_complete_ && routes.is_complete;
      if (is_brief_) steps_left_ -= routes.steps;
      if (is_brief_ && !is_complete_) return;
      cheapest_.push_back(std::move(routes.by_subset));
      spare_.push_back(instance_.fleet().kinds()[kind].count);
    }
    required_ = subset_of(instance_.required_customers());
    for (const Rule& rule : instance_.problem().rules) drop_routes_against(rule);
    tabulate_least();
    cover(static_cast<Subset>(least_.size()) - 1, {.cost = least_side_cost_});
  }

  [[nodiscard]] const std::optional<VehicleRoutes>& best() const { return best_; }
  [[nodiscard]] bool is_complete() const {
    return is_complete_ && !stopped_ && side_orders_.is_complete();
  }

 private:
  /// What covering some customers takes at least, each by itself, were there vehicles enough.
  struct Least {
    std::optional<Rank> rank;
    int routes = most_stops;

    void lower(const Least& rest, const Rank& more, int more_routes) {
      if (!rest.rank) return;
      rank = rank ? std::min(*rank, *rest.rank + more) : *rest.rank + more;
      routes = std::min(routes, rest.routes + more_routes);
    }
  };

  [[nodiscard]] Subset subset_of(const std::vector<int>& stops) const {
    Subset subset = 0;
    for (const int stop : stops)
      subset |= Subset{1} << (std::ranges::find(instance_.customers(), stop) -
                              instance_.customers().begin());
    return subset;
  }

  void drop_routes_against(const Rule& rule) {
    const Subset members = subset_of(rule.stops);
    for (Subset part = 0; part < cheapest_[0].size(); ++part) {
      const int riders = std::popcount(part & members);
      const bool breaks = rule.kind == Rule::Kind::together
                              ? riders > 0 && (members & required_ & ~part) != 0
                              : riders > (rule.kind == Rule::Kind::apart ? 1 : rule.limit);
      for (std::vector<PricedRoute>& routes : cheapest_)
        routes[part].cost = breaks ? unlimited : routes[part].cost;
    }
  }

  [[nodiscard]] Rank rank_of(const PricedRoute& route) const {
    return {0, run_.options().fewest_vehicles ? 1 : 0, route.cost};
  }

  /// A lower bound: it lacks the groups that are left out.
  [[nodiscard]] Rank rank_without(Subset customer) const {
    const int stop = instance_.customers()[std::countr_zero(customer)];
    return {instance_.alternatives(stop).size() == 1 ? weight_of(instance_, stop) : 0, 0,
            instance_.problem().stops[stop].prize};
  }

  /// Calls visit(part, kind) for each route that has the first of these customers, and only these.
  void for_each_route(Subset left, const auto& visit) {
    const Subset first = left & (~left + 1);
    const Subset others = left ^ first;
    for (Subset rest = others + 1; rest-- > 0;) {
      rest &= others;
      for (int kind = 0; kind < std::ssize(spare_); ++kind) {
        if (cheapest_[kind][rest | first].cost < unlimited && spare_[kind] > 0)
          visit(rest | first, kind);
      }
    }
  }

  /// The search that follows needs time too.
  [[nodiscard]] bool is_out_of_time() const {
    return run_.fraction(0) >= (is_brief_ || !run_.side_features().empty() ? 0.4 : 0.85);
  }

  void tabulate_least() {
    least_.resize(cheapest_[0].size());
    least_[0] = {Rank{}, 0};
    for (Subset left = 1; left < least_.size() && !stopped_; ++left) {
      stopped_ = is_brief_ && left % 256 == 0 && is_out_of_time();
      for_each_route(left, [&](Subset part, int kind) {
        least_[left].lower(least_[left ^ part], rank_of(cheapest_[kind][part]), 1);
      });
      const Subset first = left & (~left + 1);
      if ((required_ & first) == 0)
        least_[left].lower(least_[left ^ first], rank_without(first), 0);
    }
  }

  void cover(Subset left, Rank rank, double balance_cost = 0) {
    const auto& [least, routes] = least_[left];
    if (!least || (best_ && rank + *least + Rank{.cost = balance_cost} >= best_rank_) ||
        std::ssize(routes_) + routes > run_.fleet())
      return;
    stopped_ = stopped_ || (++steps_ % 64 == 0 && is_out_of_time());
    stopped_ = stopped_ || (is_brief_ && steps_ > brief_steps);
    if (stopped_) return;
    if (left == 0) return judge();
    for_each_route(left, [&](Subset part, int kind) {
      --spare_[kind];
      routes_.emplace_back(part, kind);
      cover(left ^ part, rank + rank_of(cheapest_[kind][part]),
            std::max(balance_cost, cheapest_[kind][part].balance_cost));
      routes_.pop_back();
      ++spare_[kind];
    });
    const Subset first = left & (~left + 1);
    if ((required_ & first) == 0) cover(left ^ first, rank + rank_without(first), balance_cost);
  }

  void judge() {
    VehicleRoutes routes;
    for (const auto& [part, kind] : routes_) routes.push_back({cheapest_[kind][part].stops, kind});
    const Routes solution = by_vehicle(instance_, routes);
    if (!broken_rules(instance_, solution).empty()) return;
    Rank rank = run_.rank_of(solution);
    const bool is_level =
        best_ && rank.missed == best_rank_.missed && rank.routes == best_rank_.routes;
    if ((best_ && rank + Rank{.cost = least_side_cost_} >= best_rank_) ||
        !violations(instance_, solution).empty())
      return;
    auto admitted =
        side_orders_.best_of(routes, is_level ? best_rank_.cost - rank.cost : unlimited);
    stopped_ = stopped_ || (!side_orders_.is_complete() && is_out_of_time());
    if (!admitted) return;
    rank.cost += admitted->extra;
    best_ = std::move(admitted->routes);
    best_rank_ = rank;
  }

  Run& run_;
  const Instance& instance_;
  SideOrders side_orders_;
  double least_side_cost_;
  bool is_brief_;
  std::int64_t steps_left_;                         ///< For listing routes.
  std::vector<std::vector<PricedRoute>> cheapest_;  ///< By kind, then subset.
  std::vector<Least> least_;                        ///< By subset.
  std::vector<int> spare_;
  Subset required_ = 0;
  std::vector<std::pair<Subset, int>> routes_;  ///< Each with its kind.
  std::optional<VehicleRoutes> best_;
  Rank best_rank_;
  std::int64_t steps_ = 0;
  bool is_complete_ = true;
  bool stopped_ = false;
};

/// Gecode names the rules or stops in conflict, if that is where the fault lies.
[[noreturn]] void refuse_as_infeasible(Worker& worker) {
  const Run& run = worker.run();
  const Effort effort = worker.effort(run.options().cp_failures);
  if (worker.model().pack(run.fleet(), effort).verdict == Verdict::infeasible)
    throw InfeasibleError(worker.model().explain_infeasibility(run.fleet(), effort));
  throw InfeasibleError(
      "every way to share out and order the stops was tried, and none serves them" +
      limits_in_force(worker));
}

}  // namespace

bool solve_by_enumeration(Run& run) {
  const Instance& instance = run.instance();
  if (instance.customers().size() > most_enumerated ||
      instance.dimensions() > most_enumerated_dimensions ||
      instance.fleet().kinds().size() > most_enumerated_kinds ||
      !supports::enumeration.admits(run.features()) || run.fraction(0) >= 1)
    return false;
  Worker worker(run, 0);
  const Partitioning plans(worker);
  const bool has_tried_all = plans.is_complete() && has_best_timetables(instance);
  if (!plans.best() && has_tried_all) refuse_as_infeasible(worker);
  // For the notes on how the user's plan had to be repaired.
  const bool is_best = has_tried_all && is_cheapest_order_best(instance);
  if (is_best && run.options().initial) find_start(worker, plans.best());
  if (plans.best()) worker.publish(*plans.best());
  run.add_work(worker.statistics());
  const bool is_proved = is_best && run.has_plan();
  if (is_proved) run.declare_optimal();
  return is_proved;
}

}  // namespace ruta
