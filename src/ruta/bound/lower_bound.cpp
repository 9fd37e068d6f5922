#include "ruta/bound/lower_bound.hpp"

#include <numeric>

#include <bit>
#include <utility>
#include "ruta/bound/flows/flow_bound.hpp"
#include "ruta/bound/lagrangean/radial_bound.hpp"
#include "ruta/bound/supports.hpp"
#include "ruta/bound/tree/branching.hpp"
#include "ruta/routing/route_solver.hpp"

namespace ruta {
namespace bound {
namespace {

// The most customers for each stage. The last two take memory in the square of that.
constexpr int most_for_multipliers = 16'000;
constexpr int most_for_relaxed_cuts = 4000;
constexpr int most_for_one_trees = 3000;
constexpr int most_for_columns = 1200;

/// A class for each kind and spell. Where those would have too many arcs, one for each kind, or
/// else one for all.
std::vector<VehicleClass> classes_of(const Relaxation& relaxation, const VehicleClass& any_vehicle,
                                     double dearest) {
  constexpr std::size_t most_arcs = 6'000'000;
  const std::size_t most =
      std::min<std::size_t>(100, most_arcs / relaxation.size() / relaxation.size());
  const std::size_t kinds = any_vehicle.kinds().size();
  if (kinds > std::max<std::size_t>(most, 1)) return {any_vehicle};
  std::vector<VehicleClass> classes;
  for (const int kind : any_vehicle.kinds()) {
    for (const Spell spell :
         3 * kinds <= most ? spells_of(relaxation.instance, kind) : std::vector{Spell::any})
      classes.emplace_back(relaxation, std::vector{kind}, dearest, spell);
  }
  return classes;
}

/// One class for all would carry the largest load at the smallest vehicle's cost.
std::vector<VehicleClass> classes_for_radii(const Relaxation& relaxation,
                                            const VehicleClass& any_vehicle, double dearest) {
  constexpr std::size_t most_kinds = 8;
  if (any_vehicle.kinds().size() > most_kinds) return {any_vehicle};
  std::vector<VehicleClass> classes;
  for (const int kind : any_vehicle.kinds())
    classes.emplace_back(relaxation, std::vector{kind}, dearest);
  return classes;
}

/// A plan of one route is a tour, which the paper's 1-trees bound far better than paths do.
void raise_by_one_trees(const Relaxation& relaxation, Goal& goal, Statistics& statistics) {
  const Instance& instance = relaxation.instance;
  const Routes plan = goal.incumbent().plan();
  if (relaxation.most_routes > 1 || plan.size() != 1 || relaxation.size() > most_for_one_trees ||
      !instance.costs_length() || instance.required_customers() != instance.customers() ||
      instance.has_closed_legs())
    return;
  RouteSolver solver(instance, {.nodes = 100'000}, statistics);
  const Tour tour = solver.solve(plan.front(), {.warm_start = true, .should_stop = [&] {
                                                  return goal.incumbent().should_stop();
                                                }});
  goal.offer({tour.stops}, {0});
  // Each leg may have been rounded up.
  const Cost rounding = instance.distances_are_exact() ? 0 : relaxation.size();
  SafeSum bound;
  bound.add(static_cast<double>(tour.bound - rounding) / instance.cost_scale());
  goal.raise(bound.at_least());
}

/// On a small problem the multipliers only start column generation off. On a large one that is
/// slow, and they do most of the work.
VolumeEffort effort_for(int customers, const BoundOptions& options) {
  if (customers > options.most_without_relaxed_cuts)
    return {.steps = 1'000'000,
            .cells = std::min(2'000'000, 10'000 * customers),
            .takes_cuts = customers <= most_for_relaxed_cuts,
            .yields = customers <= most_for_columns};
  return {.steps = 40 + customers / 2, .cells = 400 * std::int64_t{customers}};
}

double stops_per_route(const Relaxation& relaxation, Goal& goal) {
  const Routes plan = goal.incumbent().plan();
  const auto routes = std::ranges::count_if(plan, [](const Route& it) { return !it.empty(); });
  return relaxation.size() / std::max(1.0, static_cast<double>(routes));
}

/// Flows know of costs and limits that routes by load do not. On a plain problem they pay only
/// where routes are long and customers few.
bool suits_flows(const Relaxation& relaxation, const BoundOptions& options, Goal& goal) {
  using enum Feature;
  constexpr double long_route = 15;
  return features_of(relaxation.instance).has_any({wages, shipments}) ||
         (relaxation.size() <= options.most_without_relaxed_cuts &&
          stops_per_route(relaxation, goal) >= long_route);
}

/// Cuts, and then branches while a proof is in sight. Where routes are too long to price, nothing
/// better would follow, so it goes on while each doubling of the splits gains anything.
Multipliers raise_by_flows(const Relaxation& relaxation, const std::vector<VehicleClass>& classes,
                           Goal& goal, Statistics& statistics) {
  constexpr double too_long_to_price = 30;
  constexpr int most_splits_in_sight = 512;
  const bool is_last_resort = stops_per_route(relaxation, goal) > too_long_to_price;
  FlowBound flows(relaxation, classes, goal);
  Multipliers hints = flows.begin();
  double before = flows.bound();
  for (int splits = 1; flows.branch(); ++splits) {
    statistics.proof_nodes += 2;
    goal.poll();
    if (splits < 4 || !std::has_single_bit(1U * splits)) continue;
    const double gap = goal.limit() - flows.bound();
    const double gain = flows.bound() - before;
    before = flows.bound();
    const bool is_in_sight = gap < 0.006 * before && splits < most_splits_in_sight;
    if (!is_in_sight && !(is_last_resort && gain > 0.003 * gap)) break;
  }
  goal.poll();
  return hints;
}

std::string raise_by_stages(const Relaxation& relaxation, const BoundOptions& options, Goal& goal,
                            CapacityModel& model, Statistics& statistics) {
  const int customers = relaxation.size() - 1;
  std::vector<int> kinds(relaxation.capacity.size());
  std::iota(kinds.begin(), kinds.end(), 0);
  const VehicleClass any_vehicle(relaxation, kinds, goal.best_cost());
  raise_by_radii(relaxation, classes_for_radii(relaxation, any_vehicle, goal.best_cost()), goal);
  raise_by_one_trees(relaxation, goal, statistics);
  goal.poll();
  if (customers > most_for_multipliers)
    return "at this size the bound takes only loads and each stop's cheapest legs into account";
  const VolumeEffort effort = effort_for(customers, options);
  if (customers > most_for_columns) {
    raise_by_multipliers(relaxation, any_vehicle, effort, goal);
    return "at this size the bound has only its multipliers, and has stopped rising";
  }
  const std::vector<VehicleClass> classes = classes_of(relaxation, any_vehicle, goal.best_cost());
  const bool takes_flows = options.takes_flows.value_or(suits_flows(relaxation, options, goal));
  const Multipliers hints = takes_flows
                                ? raise_by_flows(relaxation, classes, goal, statistics)
                                : raise_by_multipliers(relaxation, any_vehicle, effort, goal);
  const RuleMemory rules(relaxation);
  const Setting setting{relaxation, classes, rules, goal, options.most_listed_paths};
  if (!model.prove(proof_root({setting, any_vehicle, hints}, model.has_side_constraints()),
                   relaxation.most_routes))
    return "the bound can rise no further, as routes are too long to price, or limits that it "
           "relaxes decide the rest";
  goal.raise(unlimited);
  return {};
}

}  // namespace
}  // namespace bound

std::string seek_bound(const Instance& instance, const BoundOptions& options, Incumbent& incumbent,
                       CapacityModel& model, Statistics& statistics) {
  const Features obstacles =
      bound::supports::relaxation.obstacles_among(features_of(instance) | options.side);
  if (obstacles.has(Feature::splits))
    return "there is no lower bound, as it takes each order for whole";
  if (obstacles.has(Feature::underway))
    return "there is no lower bound, as it knows nothing of vehicles that are under way";
  if (!obstacles.empty()) return "there is no lower bound for a problem with these constraints";
  bound::Goal goal(instance, options, incumbent);
  try {
    goal.raise(0);
    goal.poll();
    return bound::raise_by_stages(bound::Relaxation(instance, options.most_routes), options, goal,
                                  model, statistics);
  } catch (const bound::Stopped&) {
    return {};
  }
}

}  // namespace ruta
