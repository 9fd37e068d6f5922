#include "ruta/search/fast/strategy/start.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/search/fast/side/cutting.hpp"
#include "ruta/search/fast/strategy/annealing.hpp"
#include "ruta/search/fast/strategy/draft.hpp"
#include "ruta/search/fast/strategy/filling.hpp"
#include "ruta/search/fast/strategy/first_routes.hpp"

namespace ruta {
namespace {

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
        space_(network_, worker),
        filling_(space_) {}

  std::optional<VehicleRoutes> complete(const std::optional<VehicleRoutes>& fallback) {
    // Each attempt may take twice as long as the last.
    std::int64_t shakes = first_patience(instance_);
    std::optional<VehicleRoutes> routes = attempt(draft_, shakes);
    if (!routes) routes = fallback;
    for (int round = 0; !routes && !run_.overdue() && (round == 0 || worker_.fraction() < 1);
         ++round) {
      shakes = std::min(2 * shakes, no_limit);
      const std::optional<VehicleRoutes> packed =
          round == 0 && !instance_.has_splits() ? pack() : std::nullopt;
      routes =
          attempt(packed.value_or(round % 2 == 0 ? draft_ : feasible_part(instance_, {})), shakes);
    }
    if (!routes)
      run_.note(run_.overdue() && filling_.ran_out_of_time()
                    ? "time ran out before every stop had a place"
                    : obstacle_);
    if (routes && filling_.ran_out_of_time()) run_.record().ran_out_of_time = true;
    return routes;
  }

 private:
  std::optional<VehicleRoutes> attempt(const VehicleRoutes& draft, std::int64_t shakes) {
    Plan& plan = space_.plan;
    plan.assign(network_.to_nodes(draft), run_.fleet());
    // Where stops may be left out, the search that follows is the better way to serve the last few.
    const Patience patience{shakes,
                            instance_.problem().allow_unserved ? worker_.fraction() + 0.1 : 1};
    std::vector<int> absent = filling_.unserved(false);
    bool served = filling_.serve_in_batches(absent, patience);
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
    const bool is_whole = absent.empty() && plan.is_feasible();
    std::optional<VehicleRoutes> routes =
        is_whole ? std::optional(with_optional_stops()) : std::nullopt;
    if (routes && worker_.side_cost(*routes)) return routes;
    describe_obstacle(absent);
    if (run_.overdue()) return std::nullopt;
    if (!worker_.model().has_side_constraints()) return repair(space_, absent, {shakes});
    if (routes) absent.clear();
    return meet_side_constraints(routes.value_or(network_.to_stops(plan.routes())),
                                 network_.to_stops(absent), shakes);
  }

  /// By prices first, which keeps the routes' shape. If that fails, the routes that are refused are
  /// cut short. Then stops are left out where they may be, and else Gecode searches for their
  /// vehicles.
  std::optional<VehicleRoutes> meet_side_constraints(const VehicleRoutes& routes,
                                                     const Route& absent, std::int64_t shakes) {
    for (const bool leaves_out : {false, true}) {
      const Network network(instance_, routes, left_out(instance_, routes),
                            {.leaves_out = leaves_out});
      Workspace space(network, worker_);
      space.plan.assign(network.to_nodes(routes), run_.fleet());
      const double until = std::lerp(worker_.fraction(), 1, 0.15);
      if (auto found = repair(space, network.to_nodes(absent), {shakes, until})) return found;
      if (auto found = cut_until_admitted(worker_, network.to_stops(space.plan.routes())))
        return found;
      if (instance_.problem().allow_unserved) continue;
      const double later = std::lerp(worker_.fraction(), 1, 0.5);
      const auto is_late = [&] {
        return run_.overdue() || (later < 1 && worker_.fraction() >= later);
      };
      if (network.has_choices() ||
          !left_out(instance_, network.to_stops(space.plan.routes())).empty() ||
          !space.allocator.satisfy_side_constraints(is_late))
        break;
      return repair(space, {}, {shakes});
    }
    return std::nullopt;
  }

  /// They may pay only together, so all that fit are served, and the search drops those not worth
  /// it. The run gets a plan without those at once.
  VehicleRoutes with_optional_stops() {
    if (run_.options().initial) return network_.to_stops(space_.plan.routes());
    if (std::vector<int> optional = filling_.unserved(true); !optional.empty()) {
      if (run_.options().fewest_vehicles) space_.plan.set_fleet(space_.plan.used());
      filling_.serve_in_batches(optional, {0});
    }
    VehicleRoutes first = network_.to_stops(space_.plan.routes());
    if (!filling_.descend()) return first;
    VehicleRoutes descended = network_.to_stops(space_.plan.routes());
    if (!network_.has(Feature::prizes)) return descended;
    worker_.publish(descended);
    return first;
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
    obstacle_ = fmt::format("the closest attempt had {} route{} and {}{}", used,
                            used == 1 ? "" : "s", lack, limits_in_force(worker_));
  }

  Worker& worker_;
  Run& run_;
  const Instance& instance_;
  const VehicleRoutes& draft_;
  Network network_;
  Workspace space_;
  Filling filling_;
  std::pair<int, std::size_t> least_left_{most_stops, 0};
  std::string obstacle_;
};

bool is_solution(Worker& worker, const VehicleRoutes& draft) {
  const Instance& instance = worker.run().instance();
  return left_out(instance, draft).empty() && instance.problem().locked.empty() &&
         std::ssize(draft) <= worker.run().fleet() && worker.side_cost(draft).has_value();
}

/// The starting plan with its parts, if it needs no repair.
std::optional<VehicleRoutes> sound_split_plan(Run& run, const Routes& given) {
  const Instance& instance = run.instance();
  const Amounts& stated = run.options().initial_amounts;
  if (!check_plan(instance, given, stated).empty()) return std::nullopt;
  const Amounts amounts =
      fit_routes(instance, stated, given) ? stated : likely_amounts(instance, given);
  run.offer(given, 0, 0, amounts);
  const VehicleRoutes routes = by_kind(instance, given, amounts);
  // Amounts that are not in proportion have no units.
  const bool has_units =
      check_plan(instance, by_vehicle(instance, routes), amounts_by_vehicle(instance, routes))
          .empty();
  return has_units ? std::optional(routes) : std::nullopt;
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
  const Features features = features_of(instance);
  add(features.has(Feature::rests), "the rests");
  add(features.has(Feature::rides), "the longest rides");
  add(features.has(Feature::precedences), "the order of stops");
  add(features.has(Feature::empty_returns), "the empty returns");
  for (const auto& constraint : worker.model().side().each()) limits.push_back(constraint->name());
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
  if (given && instance.has_splits()) {
    if (std::optional<VehicleRoutes> sound = sound_split_plan(run, *given)) return sound;
  }
  const Routes first = given ? *given : first_routes(worker);
  const VehicleRoutes draft = feasible_part(instance, by_kind(instance, first));
  std::optional<VehicleRoutes> start = draft;
  if (!is_solution(worker, draft)) start = Completion(worker, draft).complete(fallback);
  if (given && instance.problem().allow_unserved && !instance.has_splits() &&
      violations(instance, *given).empty() && worker.side_cost(draft)) {
    // Making room for the stops that a sound plan leaves out may have cost it better ones.
    if (!start || run.rank_of(*given) <= run.rank_of(by_vehicle(instance, *start))) start = draft;
  }
  if (start && given) note_repairs(run, *given, by_vehicle(instance, *start, *given));
  return start;
}

}  // namespace ruta
