#include "ruta/search/fast/strategy/start.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/search/fast/strategy/annealing.hpp"
#include "ruta/search/fast/strategy/draft.hpp"
#include "ruta/search/fast/strategy/elimination.hpp"
#include "ruta/search/fast/strategy/savings.hpp"

namespace ruta {
namespace {

Routes with_absent(Draft draft) {
  draft.routes.push_back(std::move(draft.absent));
  return draft.routes;
}

/// The shakes that reinsertion gets before Gecode is asked.
std::int64_t first_patience(const Instance& instance) {
  return 2000 + 10 * std::int64_t{instance.size()};
}

/// Places the absent nodes at a penalty, lets Gecode meet the plug-ins' constraints, and anneals
/// until no limit is broken. This finds stops that fit only together, as where a detour is shorter
/// than the direct leg. The result is in stops.
std::optional<Routes> repair(Workspace& space, const std::vector<int>& absent, Patience patience) {
  const Instance& instance = space.network.instance();
  Routes routes = space.network.to_stops(space.plan.routes());
  const double leg = typical_leg(instance, routes);
  PriceControl control(instance, routes, leg);
  space.set_prices(control.prices());
  Ruin ruin{.removed = absent};
  if (!space.reinsertion.place_all(ruin, Reinsertion::everywhere, any_distance))
    return std::nullopt;
  space.plan.commit();
  if (!space.allocator.satisfy_plugins()) return std::nullopt;
  const Schedule schedule{.hot = leg,
                          .cold = leg / 2,
                          .shakes = patience.shakes,
                          .until = patience.until,
                          .repairs = true};
  const std::optional<Candidate> repaired = anneal(space, control, schedule);
  return repaired ? std::optional(space.network.to_stops(repaired->routes)) : std::nullopt;
}

/// Turns a draft into a solution: by reinsertion while that gets on, then through plans that break
/// limits, and by Gecode when neither does.
class Completion {
 public:
  Completion(Worker& worker, const Draft& draft)
      : worker_(worker),
        run_(worker.run()),
        network_(run_.instance(), with_absent(draft)),
        space_(network_, worker) {}

  std::optional<Routes> complete(const Draft& draft) {
    // Each attempt may take twice as long as the last.
    std::int64_t shakes = first_patience(run_.instance());
    std::optional<Routes> routes = attempt(draft, shakes);
    for (int round = 0; !routes && !run_.overdue() && (round == 0 || worker_.fraction() < 1);
         ++round) {
      shakes = std::min(2 * shakes, no_limit);
      const std::optional<Draft> packed = round == 0 ? pack() : std::nullopt;
      const Draft blank{.absent = run_.instance().customers()};
      routes = attempt(packed.value_or(round % 2 == 0 ? draft : blank), shakes);
    }
    if (!routes) run_.note(obstacle_);
    return routes;
  }

 private:
  std::optional<Routes> attempt(const Draft& draft, std::int64_t shakes) {
    Plan& plan = space_.plan;
    plan.assign(network_.to_nodes(draft.routes), run_.fleet());
    std::vector<int> absent = network_.to_nodes(draft.absent);
    bool served = serve_in_batches(absent, shakes);
    while (served && plan.used() > run_.fleet()) {
      withdraw_vehicle(plan, absent);
      served = !run_.overdue() && serve_absent(space_, absent, {shakes});
    }
    if (served && space_.allocator.plugins_admit()) return network_.to_stops(plan.routes());
    describe_obstacle(absent);
    if (run_.overdue()) return std::nullopt;
    while (plan.used() > run_.fleet()) withdraw_vehicle(plan, absent);
    plan.set_fleet(run_.fleet());
    return repair(space_, absent, {shakes});
  }

  /// Batches let an interrupt through, and keep each shake short.
  bool serve_in_batches(std::vector<int>& absent, std::int64_t shakes) {
    constexpr std::size_t most = 200;
    std::vector<int> batch;
    bool served = true;
    for (const int node : absent) {
      const Network::Node& it = network_[node];
      if (it.partner != 0 && !it.is_pickup) continue;
      batch.push_back(node);
      if (it.is_pickup) batch.push_back(it.partner);
      if (served && batch.size() >= most) {
        served = serve_absent(space_, batch, {shakes}) && !run_.interrupted();
      }
    }
    absent = std::move(batch);
    return absent.empty() || (served && serve_absent(space_, absent, {shakes}));
  }

  /// Asks Gecode for an allocation: to a fleet near the one in use, and only then to the whole.
  std::optional<Draft> pack() {
    CapacityModel& model = worker_.model();
    const Effort effort = worker_.effort(run_.options().cp_failures);
    const int needed = std::max(space_.plan.used(), fleet_lower_bound(run_.instance()));
    const int modest = std::min(run_.fleet(), needed + 2);
    Allocation allocation = model.pack(modest, effort);
    if (allocation.verdict == Verdict::infeasible && modest < run_.fleet()) {
      allocation = model.pack(run_.fleet(), effort);
    }
    if (allocation.verdict == Verdict::infeasible) {
      throw InfeasibleError(model.explain_infeasibility(run_.fleet(), effort));
    }
    if (allocation.verdict == Verdict::unknown) return std::nullopt;
    return feasible_part(run_.instance(), allocation.groups);
  }

  void describe_obstacle(const std::vector<int>& absent) {
    const int used = space_.plan.used();
    const std::pair distance_left(std::max(0, used - run_.fleet()), absent.size());
    if (distance_left >= least_left_) return;
    least_left_ = distance_left;
    obstacle_ =
        absent.empty()
            ? fmt::format("the closest attempt had {} routes and broke a plug-in's constraint",
                          used)
            : fmt::format("the closest attempt had {} routes and no place for {}{}", used,
                          list_stops(run_.instance(), network_.to_stops(absent)), limits());
  }

  [[nodiscard]] std::string limits() const {
    const Instance& instance = run_.instance();
    const Problem& problem = instance.problem();
    std::vector<std::string> limits;
    if (problem.vehicles) limits.push_back(fmt::format("a fleet of {}", *problem.vehicles));
    if (instance.dimensions() > 0) limits.emplace_back("capacity");
    if (instance.has_windows()) limits.emplace_back("time windows");
    if (problem.max_length != unlimited) limits.emplace_back("the limit on length");
    if (instance.has_closed_legs()) limits.emplace_back("a closed leg");
    if (problem.max_stops) limits.emplace_back("the limit on stops");
    if (!problem.rules.empty()) limits.emplace_back("the rules");
    if (worker_.model().has_plugin_constraints()) limits.emplace_back("the plug-in's constraints");
    return limits.empty() ? "" : fmt::format(" without breaking {}", fmt::join(limits, " or "));
  }

  Worker& worker_;
  Run& run_;
  Network network_;
  Workspace space_;
  std::pair<int, std::size_t> least_left_{most_stops, 0};
  std::string obstacle_;
};

bool is_solution(Worker& worker, const Draft& draft) {
  return draft.absent.empty() && std::ssize(draft.routes) <= worker.run().fleet() &&
         worker.model().plugins_admit(draft.routes);
}

/// One route fewer, or nothing. A brief elimination comes first, because it keeps the routes'
/// shape; then Gecode, which may also prove that there is no point in going on.
std::optional<Routes> with_one_route_fewer(Workspace& space, const Routes& routes, double until) {
  Worker& worker = space.worker;
  const Network& network = space.network;
  const Instance& instance = network.instance();
  const int fewer = static_cast<int>(routes.size()) - 1;
  const std::int64_t brief = first_patience(instance);
  std::vector<int> absent;
  const auto begin = [&] {
    space.plan.assign(network.to_nodes(routes), fewer + 1);
    absent.clear();
    withdraw_vehicle(space.plan, absent);
  };
  begin();
  if (serve_absent(space, absent, {brief, until})) {
    if (auto found = repair(space, absent, {brief, until})) return found;
    begin();
  }
  if (!order_matters(instance)) {
    const double halfway = std::midpoint(worker.fraction(), until);
    const Allocation packed = worker.model().pack(
        fewer, {worker.run().options().cp_failures, [&] { return worker.fraction() >= halfway; }});
    if (packed.verdict == Verdict::infeasible) {
      worker.run().record().fleet_proved_minimal = true;
      return std::nullopt;
    }
    Draft draft = feasible_part(instance, packed.groups);
    if (draft.absent.empty()) return std::move(draft.routes);
  }
  // Where no detour is a shortcut, elimination alone can reach every plan.
  for (std::int64_t shakes = brief; worker.fraction() < until;
       shakes = std::min(2 * shakes, no_limit)) {
    serve_absent(space, absent, {network.is_metric() ? no_limit : shakes, until});
    if (auto found = repair(space, absent, {shakes, until})) return found;
    begin();
  }
  return std::nullopt;
}

}  // namespace

std::optional<Routes> find_start(Worker& worker) {
  Run& run = worker.run();
  const std::optional<Routes>& given = run.options().initial;
  const Draft draft =
      feasible_part(run.instance(), given ? *given : savings_routes(run.instance(), run.fleet()));
  std::optional<Routes> start = draft.routes;
  if (!is_solution(worker, draft)) start = Completion(worker, draft).complete(draft);
  if (start && given) note_repairs(run, *given, *start);
  return start;
}

Routes minimise_fleet(Worker& worker, Routes routes, double until) {
  const Instance& instance = worker.run().instance();
  const int bound = std::max(1, fleet_lower_bound(instance));
  if (std::ssize(routes) <= bound) return routes;
  const Network network(instance, routes);
  Workspace space(network, worker);
  while (std::ssize(routes) > bound && worker.fraction() < until) {
    std::optional<Routes> fewer = with_one_route_fewer(space, routes, until);
    if (!fewer) break;
    routes = std::move(*fewer);
    worker.publish(routes);
  }
  return routes;
}

}  // namespace ruta
