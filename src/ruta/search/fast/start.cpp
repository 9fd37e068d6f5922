#include "ruta/search/fast/start.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/search/fast/draft.hpp"
#include "ruta/search/fast/elimination.hpp"
#include "ruta/search/fast/savings.hpp"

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

/// Turns a draft into a solution, by reinsertion while that gets on and by Gecode when it does not.
class Completion {
 public:
  Completion(Worker& worker, const Draft& draft)
      : worker_(worker),
        run_(worker.run()),
        network_(run_.instance(), with_absent(draft)),
        bench_(network_, worker) {}

  std::optional<Routes> complete(const Draft& draft) {
    // Each attempt may take twice as long as the last.
    std::int64_t shakes = first_patience(run_.instance());
    bool done = attempt(draft, shakes);
    for (int round = 0; !done && !run_.overdue() && (round == 0 || worker_.fraction() < 1);
         ++round) {
      shakes = std::min(2 * shakes, no_limit);
      const std::optional<Draft> packed = round == 0 ? pack() : std::nullopt;
      const Draft blank{.absent = run_.instance().customers()};
      done = attempt(packed.value_or(round % 2 == 0 ? draft : blank), shakes);
    }
    if (done) return network_.to_stops(bench_.plan.routes());
    run_.note(obstacle_);
    return std::nullopt;
  }

 private:
  bool attempt(const Draft& draft, std::int64_t shakes) {
    bench_.load(network_.to_nodes(draft.routes), run_.fleet());
    std::vector<int> absent = network_.to_nodes(draft.absent);
    if (worker_.model().has_plugin_constraints()) loosen_for_plugin(absent);

    bool served = serve_in_batches(absent, shakes);
    while (served && bench_.plan.used() > run_.fleet()) {
      withdraw_vehicle(bench_, absent);
      served = !run_.overdue() && serve_absent(bench_, absent, {shakes});
    }
    if (!served) describe_obstacle(absent);
    return served;
  }

  /// Batches keep Gecode's model small, and let an interrupt through. A plug-in must see all.
  bool serve_in_batches(std::vector<int>& absent, std::int64_t shakes) {
    const std::size_t most = worker_.model().has_plugin_constraints() ? absent.size() : 200;
    std::vector<bool> batched(network_.size());
    std::vector<int> batch;
    bool served = true;
    for (const int first : absent) {
      for (int node = first; !batched[node]; node = network_.next_companion(node)) {
        batched[node] = true;
        batch.push_back(node);
      }
      if (served && batch.size() >= most) {
        served = serve_absent(bench_, batch, {shakes}) && !run_.interrupted();
      }
    }
    absent = std::move(batch);
    return absent.empty() || (served && serve_absent(bench_, absent, {shakes}));
  }

  /// Gecode does not say which stops offend a plug-in, so all are placed afresh.
  void loosen_for_plugin(std::vector<int>& absent) {
    if (absent.empty() && worker_.model().admits(network_.to_stops(bench_.plan.routes()))) return;
    const int fleet = std::max(bench_.plan.used(), fleet_lower_bound(run_.instance()));
    absent.resize(network_.size() - 1);
    std::iota(absent.begin(), absent.end(), 1);
    bench_.load({}, std::min(run_.fleet(), fleet + spare_vehicles_));
    spare_vehicles_ = std::min(2 * spare_vehicles_ + 1, run_.fleet());
  }

  /// Asks Gecode for an allocation: to a fleet near the one in use, and only then to the whole.
  std::optional<Draft> pack() {
    CapacityModel& model = worker_.model();
    const Effort effort = worker_.effort(run_.options().cp_failures);
    const int needed = std::max(bench_.plan.used(), fleet_lower_bound(run_.instance()));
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
    const std::pair distance_left(std::max(0, bench_.plan.used() - run_.fleet()), absent.size());
    if (distance_left >= least_left_) return;
    least_left_ = distance_left;
    obstacle_ =
        fmt::format("the closest attempt had {} routes and no place for {}{}", bench_.plan.used(),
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
    if (problem.max_stops) limits.emplace_back("the limit on stops");
    if (!problem.rules.empty()) limits.emplace_back("the rules");
    if (worker_.model().has_plugin_constraints()) limits.emplace_back("the plug-in's constraints");
    return limits.empty() ? "" : fmt::format(" without breaking {}", fmt::join(limits, " or "));
  }

  Worker& worker_;
  Run& run_;
  Network network_;
  Workbench bench_;
  int spare_vehicles_ = 0;
  std::pair<int, std::size_t> least_left_{most_stops, 0};
  std::string obstacle_;
};

bool is_solution(Worker& worker, const Draft& draft) {
  return draft.absent.empty() && std::ssize(draft.routes) <= worker.run().fleet() &&
         (!worker.model().has_plugin_constraints() || worker.model().admits(draft.routes));
}

/// One route fewer, or nothing. A brief elimination comes first, because it keeps the routes'
/// shape; then Gecode, which may also prove that there is no point in going on.
std::optional<Routes> with_one_route_fewer(Workbench& bench, const Routes& routes, double until) {
  Worker& worker = bench.worker;
  const Instance& instance = bench.network.instance();
  const int fewer = static_cast<int>(routes.size()) - 1;
  bench.load(bench.network.to_nodes(routes), fewer + 1);
  std::vector<int> absent;
  withdraw_vehicle(bench, absent);

  if (!order_matters(instance) && !serve_absent(bench, absent, {first_patience(instance), until})) {
    const double halfway = std::midpoint(worker.fraction(), until);
    const Allocation packed = worker.model().pack(
        fewer, {worker.run().options().cp_failures, [&] { return worker.fraction() >= halfway; }});
    if (packed.verdict == Verdict::infeasible) {
      worker.run().record().fleet_proved_minimal = instance.loads_are_exact();
      return std::nullopt;
    }
    Draft draft = feasible_part(instance, packed.groups);
    if (draft.absent.empty()) return std::move(draft.routes);
  }
  if (!serve_absent(bench, absent, {.until = until})) return std::nullopt;
  return bench.network.to_stops(bench.plan.routes());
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
  Workbench bench(network, worker);
  while (std::ssize(routes) > bound && worker.fraction() < until) {
    std::optional<Routes> fewer = with_one_route_fewer(bench, routes, until);
    if (!fewer) break;
    routes = std::move(*fewer);
    worker.publish(routes);
  }
  return routes;
}

}  // namespace ruta
