#include "ruta/search/fast/strategy/start.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/obstacles.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/search/fast/strategy/annealing.hpp"
#include "ruta/search/fast/strategy/draft.hpp"
#include "ruta/search/fast/strategy/partition.hpp"
#include "ruta/search/fast/strategy/savings.hpp"
#include "ruta/search/fast/strategy/timed_routes.hpp"

namespace ruta {
namespace {

constexpr std::size_t district_size = 200;
/// So many stops get a hasty look even when time is up, or a run with none could give nothing.
constexpr std::size_t always_placed = 2000;

/// Neighbours together, so that a large problem is built up one district at a time.
Route by_district(const Instance& instance, const Route& stops, Random& random) {
  if (stops.size() <= district_size) return stops;
  VehicleRoutes singles;
  for (const int stop : stops) singles.push_back({{stop}});
  Route sorted;
  for (const VehicleRoutes& district :
       partition(instance, std::move(singles), static_cast<int>(2 * stops.size() / district_size),
                 random)) {
    for (const Route& single : district) sorted.push_back(single.front());
  }
  return sorted;
}

/// Where a collection cannot open a route, insertion would gather the deliveries on too few. So a
/// few more routes than the loads need are opened first, with one delivery each.
Routes leading_deliveries(const Instance& instance, int fleet) {
  if (instance.problem().collections != Collections::after_deliveries) return {};
  Route deliveries = instance.required_customers();
  std::erase_if(deliveries,
                [&](int stop) { return !instance.problem().stops[stop].collect.empty(); });
  const std::size_t count = std::min<std::size_t>(
      deliveries.size(), std::min(fleet, fleet_lower_bound(instance) * 11 / 10));
  Routes routes;
  for (std::size_t route = 0; route < count; ++route)
    routes.push_back({deliveries[route * deliveries.size() / count]});
  return routes;
}

/// About how many cells of a table can be read or filled in a tenth of the time that is left.
double affordable_cells(const Run& run) {
  constexpr double cells_per_second = 2e7;
  return 0.1 * cells_per_second * std::clamp(run.seconds_left(), 0.1, 100.0);
}

bool is_matrix_too_large(const Run& run) {
  const auto stops = static_cast<double>(run.instance().size());
  return run.instance().problem().metric == Metric::matrix &&
         stops * stops > 10 * std::max(affordable_cells(run), 1e6);
}

Routes first_routes(Worker& worker) {
  const Instance& instance = worker.run().instance();
  const int fleet = worker.run().fleet();
  constexpr std::int64_t long_route = 300;
  // Of the run, so that a beam that fails leaves time to repair.
  constexpr double beam_share = 0.3;
  const auto closes = [&](int stop) { return instance.closes(stop) < no_limit; };
  if (std::ranges::any_of(instance.customers(), closes) && instance.size() > long_route * fleet)
    return timed_routes(instance, fleet, [&] { return worker.fraction() >= beam_share; });
  if (!suits_savings(instance) || is_matrix_too_large(worker.run()))
    return leading_deliveries(instance, fleet);
  // Savings cannot join shipments that have an end in common.
  Routes routes = savings_routes(instance, fleet);
  return std::ssize(routes) <= 2 * fleet + 20 ? routes : Routes{};
}

NetworkScope scope_of_start(const Run& run, const VehicleRoutes& draft) {
  return {.most_tabulated = static_cast<std::size_t>(std::sqrt(affordable_cells(run))),
          .district = draft.empty() && is_matrix_too_large(run) ? 300 : most_stops};
}

/// Turns routes into a solution: by reinsertion while that gets on, then through plans that break
/// limits, and by Gecode when neither does.
class Completion {
 public:
  Completion(Worker& worker, const VehicleRoutes& draft)
      : worker_(worker),
        run_(worker.run()),
        instance_(run_.instance()),
        draft_(draft),
        network_(instance_, draft,
                 by_district(instance_, left_out(instance_, draft), worker.random()),
                 scope_of_start(run_, draft)),
        space_(network_, worker) {}

  std::optional<VehicleRoutes> complete(const std::optional<VehicleRoutes>& fallback) {
    // Each attempt may take twice as long as the last.
    std::int64_t shakes = first_patience(instance_);
    std::optional<VehicleRoutes> routes = attempt(draft_, shakes);
    if (!routes) routes = fallback;
    for (int round = 0; !routes && !run_.overdue() && (round == 0 || worker_.fraction() < 1);
         ++round) {
      shakes = std::min(2 * shakes, no_limit);
      const std::optional<VehicleRoutes> packed = round == 0 ? pack() : std::nullopt;
      routes =
          attempt(packed.value_or(round % 2 == 0 ? draft_ : feasible_part(instance_, {})), shakes);
    }
    if (!routes)
      run_.note(run_.overdue() && ran_out_of_time_ ? "time ran out before every stop had a place"
                                                   : obstacle_);
    if (routes && ran_out_of_time_) run_.record().ran_out_of_time = true;
    return routes;
  }

 private:
  std::optional<VehicleRoutes> attempt(const VehicleRoutes& draft, std::int64_t shakes) {
    Plan& plan = space_.plan;
    plan.assign(network_.to_nodes(draft), run_.fleet());
    // Where stops may be left out, the search that follows is the better way to serve the last few.
    const Patience patience{shakes,
                            instance_.problem().allow_unserved ? worker_.fraction() + 0.1 : 1};
    std::vector<int> absent = unserved(false);
    bool served = serve_in_batches(absent, patience);
    while (served && plan.used() > run_.fleet()) {
      served = withdraw_vehicle(plan, absent) && !run_.overdue() &&
               serve_absent(space_, absent, patience);
    }
    if (!served) describe_obstacle(absent);
    while (plan.used() > run_.fleet()) {
      if (!withdraw_vehicle(plan, absent)) return std::nullopt;
    }
    plan.set_fleet(run_.fleet());
    if (instance_.problem().allow_unserved) {
      std::erase_if(absent, [&](int node) { return !instance_.is_locked(network_[node].stop); });
    }
    if (absent.empty() && plan.is_feasible() && space_.allocator.plugins_admit())
      return with_optional_stops();
    describe_obstacle(absent);
    return run_.overdue() ? std::nullopt : repair(space_, absent, {shakes});
  }

  [[nodiscard]] Cost elbow_room(int node) const {
    return network_.distance(node, network_.neighbours(node).front());
  }

  /// One node for each stop, shipment or group that the plan lacks. Many shipments may have one end
  /// in common, so each takes its turn by the other. Under Problem::allow_unserved, not
  /// those that no vehicle can serve.
  [[nodiscard]] std::vector<int> unserved(bool optional) const {
    std::vector<int> nodes;
    for (int end = network_.customer(0); network_.is_customer(end); ++end) {
      const int partner = network_[end].partner;
      if (partner != 0 && std::pair(elbow_room(end), end) < std::pair(elbow_room(partner), partner))
        continue;
      const int node = network_.is_delivery(end) ? partner : end;
      const int stop = network_[node].stop;
      const std::span<const int> group = instance_.alternatives(stop);
      if (space_.plan.is_covered(node) || network_[node].is_optional != optional) continue;
      if (group.front() != stop && !instance_.is_locked(stop)) continue;
      const auto is_hopeless = [&](int member) {
        return obstacle_of(instance_, member).has_value();
      };
      if (instance_.problem().allow_unserved && !instance_.is_locked(stop) &&
          std::ranges::all_of(group, is_hopeless))
        continue;
      nodes.push_back(node);
    }
    return nodes;
  }

  /// First gives each node a place that is free, and then makes room for the rest. Batches let the
  /// clock be read, and keep each shake short.
  bool serve_in_batches(std::vector<int>& absent, const Patience& patience) {
    const bool was_hasty = !fill_free_places(absent);
    const bool may_leave_out = instance_.problem().allow_unserved;
    const bool is_large = std::cmp_greater(network_.size(), district_size);
    bool has_room = true;  // To judge by the last batch.
    std::vector<int> left;
    for (std::size_t first = 0; first < absent.size(); first += district_size) {
      const std::span part =
          std::span(absent).subspan(first, std::min(district_size, absent.size() - first));
      std::vector<int> batch(part.begin(), part.end());
      if (is_large && run_.is_too_late_to_start()) {
        ran_out_of_time_ = ran_out_of_time_ || (was_hasty && has_room);
      } else if (left.empty() || (may_leave_out && was_hasty && has_room)) {
        serve_absent(space_, batch, left.empty() ? patience : Patience{0});
        has_room = 10 * batch.size() < 9 * part.size();
      }
      left.insert(left.end(), batch.begin(), batch.end());
    }
    absent = std::move(left);
    return absent.empty();
  }

  /// Leaves in `absent` the nodes that have none. It hurries when it would otherwise take too much
  /// of the search's time, and returns false if it had to.
  bool fill_free_places(std::vector<int>& absent) {
    constexpr double share = 0.4;
    const double seconds = run_.seconds_left();
    const std::size_t batch_size = network_.is_tabulated() ? district_size : district_size / 4;
    const std::vector<int> nodes = std::exchange(absent, {});
    Plan& plan = space_.plan;
    space_.set_weights(prohibitive_weights());
    bool was_thorough = true;
    for (std::size_t first = 0; first < nodes.size(); first += batch_size) {
      const std::span part =
          std::span(nodes).subspan(first, std::min(batch_size, nodes.size() - first));
      const double done = static_cast<double>(first) / static_cast<double>(nodes.size());
      const bool hurries =
          first > 0 && (run_.seconds_left() < seconds * (1 - share * done) || run_.overdue());
      was_thorough = was_thorough && !hurries;
      Ruin batch{.removed = {part.begin(), part.end()}};
      const bool has_time =
          !hurries || !run_.is_too_late_to_start() || nodes.size() <= always_placed;
      if (has_time && plan.is_feasible()) {
        space_.reinsertion.place_what_fits(
            batch, hurries ? Reinsertion::in_haste : Reinsertion::everywhere);
      }
      if (!plan.is_feasible()) batch.removed.assign(part.begin(), part.end());
      plan.is_feasible() ? plan.commit() : plan.undo();
      absent.insert(absent.end(), batch.removed.begin(), batch.removed.end());
    }
    return was_thorough;
  }

  /// They may pay only together, so all that fit are served, and the search drops those not worth
  /// it. The run gets a plan without those at once.
  VehicleRoutes with_optional_stops() {
    if (run_.options().initial) return network_.to_stops(space_.plan.routes());
    if (std::vector<int> optional = unserved(true); !optional.empty()) {
      if (run_.options().fewest_vehicles) space_.plan.set_fleet(space_.plan.used());
      serve_in_batches(optional, {0});
    }
    VehicleRoutes first = network_.to_stops(space_.plan.routes());
    if (!descend()) return first;
    VehicleRoutes descended = network_.to_stops(space_.plan.routes());
    if (!network_.has(Feature::prizes)) return descended;
    worker_.publish(descended);
    return first;
  }

  /// A descent that keeps every limit, so that the run has a decent plan early. Returns whether
  /// there was time for it.
  bool descend() {
    constexpr int nodes_at_a_time = 50;
    const double until = std::min(1.0, worker_.fraction() + 0.05);
    if (!network_.is_tabulated() || worker_.fraction() >= 1) return false;
    Plan& plan = space_.plan;
    space_.set_weights(prohibitive_weights());
    std::vector<int> nodes;
    for (int index = 0; index < network_.customer_count() && worker_.fraction() < until;) {
      nodes.clear();
      for (; index < network_.customer_count() && std::ssize(nodes) < nodes_at_a_time; ++index)
        nodes.push_back(network_.customer(index));
      std::erase_if(nodes, [&](int node) { return !plan.is_served(node); });
      space_.shake.settle(nodes);
      if (network_.has_reloads()) remove_idle_reloads(plan);
      plan.is_feasible() && space_.allocator.plugins_admit() ? plan.commit() : plan.undo();
    }
    return true;
  }

  /// Asks Gecode for an allocation: to a fleet near the one in use, and only then to the whole.
  std::optional<VehicleRoutes> pack() {
    CapacityModel& model = worker_.model();
    const Effort effort = worker_.effort(run_.options().cp_failures);
    const int needed = std::max(space_.plan.used(), fleet_lower_bound(instance_));
    const int modest = std::min(run_.fleet(), needed + 2);
    Allocation allocation = model.pack(modest, effort);
    if (allocation.verdict == Verdict::infeasible && modest < run_.fleet())
      allocation = model.pack(run_.fleet(), effort);
    if (allocation.verdict == Verdict::infeasible)
      throw InfeasibleError(model.explain_infeasibility(run_.fleet(), effort));
    if (allocation.verdict == Verdict::unknown) return std::nullopt;
    return routes_of(instance_, allocation);
  }

  void describe_obstacle(const std::vector<int>& absent) {
    const int used = space_.plan.used();
    const std::pair distance_left(std::max(0, used - run_.fleet()), absent.size());
    if (distance_left >= least_left_) return;
    least_left_ = distance_left;
    const std::string lack =
        absent.empty() ? "no way to serve all stops"
                       : "no place for " + list_stops(instance_, network_.to_stops(absent));
    obstacle_ = fmt::format("the closest attempt had {} routes and {}{}", used, lack,
                            limits_in_force(worker_));
  }

  Worker& worker_;
  Run& run_;
  const Instance& instance_;
  const VehicleRoutes& draft_;
  Network network_;
  Workspace space_;
  std::pair<int, std::size_t> least_left_{most_stops, 0};
  std::string obstacle_;
  bool ran_out_of_time_ = false;
};

bool is_solution(Worker& worker, const VehicleRoutes& draft) {
  const Instance& instance = worker.run().instance();
  const Loading loading(instance, draft);
  return left_out(instance, draft).empty() && instance.problem().locked.empty() &&
         std::ssize(draft) <= worker.run().fleet() &&
         worker.model().plugins_admit(loading.groups, loading.kinds);
}

}  // namespace

std::string limits_in_force(Worker& worker) {
  const Instance& instance = worker.run().instance();
  const Problem& problem = instance.problem();
  std::vector<std::string> limits;
  const auto add = [&](bool in_force, std::string limit) {
    if (in_force) limits.push_back(std::move(limit));
  };
  add(worker.run().fleet() < std::ssize(instance.customers()) || problem.vehicles,
      fmt::format("a fleet of {}", problem.vehicles.value_or(instance.fleet().size())));
  add(instance.dimensions() > 0, "capacity");
  add(instance.has_windows(), "time windows");
  add(problem.max_length != unlimited, "the limit on length");
  add(instance.has_closed_legs(), "a closed leg");
  add(problem.max_stops.has_value(), "the limit on stops");
  add(problem.max_duration || !problem.breaks.empty(), "the shifts");
  add(!problem.fleet.empty(), "the vehicles' own limits");
  add(!problem.locked.empty(), "the locks");
  add(!problem.rules.empty(), "the rules");
  add(worker.model().has_plugin_constraints(), "the plug-in's constraints");
  return limits.empty() ? "" : fmt::format(" without breaking {}", fmt::join(limits, " or "));
}

std::int64_t first_patience(const Instance& instance) {
  return 2000 + 10 * std::int64_t{instance.size()};
}

std::optional<VehicleRoutes> repair(Workspace& space, const std::vector<int>& absent,
                                    Patience patience) {
  const Instance& instance = space.network.instance();
  const VehicleRoutes routes = space.network.to_stops(space.plan.routes());
  const double leg = typical_leg(instance, routes);
  PenaltyControl control(instance, routes, leg);
  space.set_weights(control.weights());
  Ruin ruin{.removed = absent};
  if (!space.reinsertion.place_all(ruin, Reinsertion::everywhere, any_distance))
    return std::nullopt;
  space.plan.commit();
  if (!space.allocator.satisfy_plugins()) return std::nullopt;
  const CoolingSchedule schedule{.hot = leg,
                                 .cold = leg / 2,
                                 .shakes = patience.shakes,
                                 .until = patience.until,
                                 .repairs = true};
  const std::optional<Candidate> repaired = anneal(space, control, schedule);
  return repaired ? std::optional(space.network.to_stops(repaired->routes)) : std::nullopt;
}

VehicleRoutes routes_of(const Instance& instance, const Allocation& allocation) {
  VehicleRoutes routes;
  for (std::size_t index = 0; index < allocation.groups.size(); ++index) {
    routes.push_back({allocation.groups[index], allocation.kinds[index]});
    // Deliveries first leaves most room for the rest.
    std::ranges::stable_sort(routes.back(), {}, [&](int stop) {
      const Stop& it = instance.problem().stops[stop];
      return std::tuple(!it.collect.empty(),
                        instance.partner(stop) >= 0 && !instance.is_pickup(stop), last_closing(it));
    });
  }
  return feasible_part(instance, std::move(routes));
}

std::optional<VehicleRoutes> find_start(Worker& worker,
                                        const std::optional<VehicleRoutes>& fallback) {
  Run& run = worker.run();
  const Instance& instance = run.instance();
  const std::optional<Routes>& given = run.options().initial;
  const Routes first = given ? *given : first_routes(worker);
  const VehicleRoutes draft = feasible_part(instance, by_kind(instance, first));
  std::optional<VehicleRoutes> start = draft;
  if (!is_solution(worker, draft)) start = Completion(worker, draft).complete(fallback);
  if (given && instance.problem().allow_unserved && violations(instance, *given).empty()) {
    // Making room for the stops that a sound plan leaves out may have cost it better ones.
    if (!start || run.rank_of(*given) <= run.rank_of(by_vehicle(instance, *start))) start = draft;
  }
  if (start && given) note_repairs(run, *given, by_vehicle(instance, *start, *given));
  return start;
}

}  // namespace ruta
