#include "ruta/search/fast/moves/shake.hpp"

#include <algorithm>

namespace ruta {
namespace {

/// SWAP* takes time in proportion to a route's length, and long routes need it less.
double swap_share(const Plan& plan) {
  return std::min(0.35, 8.0 * plan.used() / plan.network().size());
}

/// Two average demands: about the overload that one reinsertion can mend.
Load mendable_overload(const Network& network) {
  Load demand = 0;
  for (int node = 0; node < network.size(); ++node) demand += network[node].demand;
  return 2 * demand / network.size();
}

}  // namespace

Shake::Shake(Toolkit& tools, Reinsertion& reinsertion, const Options& options)
    : tools_(tools),
      plan_(tools.plan),
      random_(tools.random),
      reinsertion_(reinsertion),
      descent_(tools, reinsertion, options),
      fleet_moves_(tools),
      trip_moves_(tools),
      uses_two_opt_(options.uses(Lever::crossings)),
      uses_swap_star_(options.uses(Lever::swap_star)),
      descending_share_(options.uses(Lever::descent) ? tools.parameters.descent_share : 0),
      mendable_(mendable_overload(tools.network)),
      heeded_shakes_(plan_.may_ignore_limits() ? tools.network.size() : 0) {}

void Shake::settle(std::span<const int> nodes) {
  if (descending_share_ > 0) descent_.run(nodes);
}

/// Most limits bind on a few routes only. Elsewhere a shake can run at the speed of a plain
/// problem, and have its routes measured only if they would be accepted.
bool Shake::may_go_blind(int seed) {
  if (heeded_shakes_.empty()) return false;
  heeded_shakes_[seed] = std::max(0, heeded_shakes_[seed] - 1);
  return heeded_shakes_[seed] == 0 && !plan_.had_penalty(plan_[seed].route);
}

void Shake::ruin(int seed, InsertionGuide* guide) {
  blind_seed_ = guide == nullptr && may_go_blind(seed) ? seed : 0;
  if (blind_seed_ != 0) plan_.heed_limits(false);
  const Network& network = tools_.network;
  const double draw = random_.unit();
  descends_ = draw < descending_share_ && guide == nullptr;
  changes_fleet_ = false;
  reach_ = {.shuns_old_legs = descends_ && draw < descending_share_ / 3, .guide = guide};
  ruin_.clear();
  const bool is_movable = guide == nullptr && plan_.is_served(seed) && !network[seed].is_locked;
  if (is_movable && uses_swap_star_ && draw > 1 - swap_share(plan_) && force_swap(seed)) return;

  reach_.neighbours =
      random_.unit() < tuning::wide_share ? tuning::wide_neighbours : tuning::insertion_neighbours;
  if (network.has_choices())
    reach_.serves_all = descends_ && network.greatest_bonus() == 0 && random_.below(8) == 0;
  if (tools_.parameters.is_erratic) reach_.erratic = random_.below(4) == 0;
  reach_.tops_up = happens(tools_.parameters.top_up_share);
  const tuning::Recipe& recipe = descends_ ? tuning::descents_recipe : tuning::plain_recipe;
  only_opens_ = false;
  if (is_movable)
    open(seed, recipe.split_share * tools_.parameters.split_factor, recipe.two_opt_share);
  if (only_opens_) return;
  const Parameters& parameters = tools_.parameters;
  const bool by_trips = happens(parameters.same_route_share);
  remove_strings(plan_, random_, seed,
                 {breadth_ * recipe.removal_scale * parameters.removal_scale, by_trips}, ruin_);
}

/// Makes a change that removing short strings cannot, or none.
void Shake::open(int seed, double split_share, double two_opt_share) {
  changes_fleet_ = happens(tools_.parameters.fleet_share);
  const double opening = uses_two_opt_ ? random_.unit() : 1;
  if (changes_fleet_) {
    fleet_moves_.change(seed, ruin_);
  } else if (happens(tools_.parameters.trip_share)) {
    trip_moves_.exchange(seed);
    only_opens_ = happens(0.5);
  } else if (opening < split_share) {
    split_at(seed);
  } else if (opening < two_opt_share) {
    force_two_opt(seed);
  }
}

/// Makes the best SWAP* of the node with the route of a random neighbour, even at a loss.
bool Shake::force_swap(int node) {
  const Network& network = tools_.network;
  const std::span<const int> near = network.nearest(node, tuning::forced_swap_neighbours);
  if (near.empty()) return false;
  const int other = near[random_.below(static_cast<int>(near.size()))];
  const int host = plan_[other].route;
  if (host == plan_[node].route || host == no_route) return false;
  if (plan_.is_limited() && network[other].is_locked) return false;
  if (network.has_shipments() && (network[node].partner != 0 || network[other].partner != 0)) {
    swap_shipments(node, other);
    return true;
  }
  Transfer best{.value = any_distance};
  {
    const Plan::Lift lifted(plan_, node);
    InsertionScan scan(plan_, tools_.rates, node,
                       [&](const Place& place) { return place.route == host; });
    scan.consider(near);
    find_swap_star(tools_, lifted, scan.shortest(), best);
  }
  if (best.node != 0) apply(plan_, best);
  return best.node != 0;
}

/// SWAP* where a node cannot go alone: both are taken out with their shipments' other ends, and
/// each goes to its best place on the other's route.
void Shake::swap_shipments(int node, int other) {
  const std::array trades{std::pair(node, plan_[other].route), std::pair(other, plan_[node].route)};
  remove_task(plan_, node, ruin_);
  remove_task(plan_, other, ruin_);
  ruin_.clear();
  for (const auto& [end, route] : trades) {
    const Network::Node& it = tools_.network[end];
    const int first = it.partner == 0 || it.is_pickup ? end : it.partner;
    PricedScan scan(plan_, first, unlimited);
    scan.shortlist_places();
    scan.along(route);
    apply(plan_, first, scan.best());
  }
}

/// Makes the shortest 2-opt or 2-opt* with a neighbour that a reinsertion may mend, even at a loss.
void Shake::force_two_opt(int node) {
  constexpr double mendable_penalty = 4;  // In the node's two legs.
  const Plan::Link here = plan_[node];
  const auto legs = static_cast<double>(Cost{here.arriving} + here.leaving);
  double least = any_distance;
  TwoOpt best;
  for (const int other : tools_.network.nearest(node, tuning::forced_two_opt_neighbours)) {
    if (other == here.before || other == here.after || !plan_.is_served(other)) continue;
    const TwoOpts moves(plan_, node, other);
    if (static_cast<double>(moves.least_added_length()) >= least) continue;
    const auto loads = moves.loads(plan_);
    const bool alone = plan_[other].route == here.route;
    for (int index = 0; index < TwoOpts::count; ++index) {
      // Within a route every load fits, so those moves must not crowd out the others.
      double value = static_cast<double>(moves.added_length(index)) + (alone ? legs / 2 : 0);
      if (value >= least || !moves.is_possible(index)) continue;
      if (std::max(loads[index][0] - plan_.vehicle(here.route).capacity,
                   loads[index][1] - plan_.vehicle(plan_[other].route).capacity) > mendable_)
        continue;
      if (plan_.is_limited()) {
        const Load before =
            alone ? 0 : plan_.overload(here.route) + plan_.overload(plan_[other].route);
        const Load added = plan_.overload_of(here.route, loads[index][0]) +
                           plan_.overload_of(plan_[other].route, loads[index][1]) - before;
        const double estimate = plan_.priced(moves.added_length(index), added);
        const double mendable = estimate + mendable_penalty * legs + 1;
        if (price(plan_, tools_.splicer, moves[index], estimate, mendable) >= mendable) continue;
      }
      least = value;
      best = moves[index];
    }
  }
  if (best.node != 0) apply(plan_, best);
}

/// Gives the rest of the node's route to an unused vehicle, if there is one.
void Shake::split_at(int node) {
  const int own = plan_.kind(plan_[node].route);
  const int kind = plan_.may_open(own) ? own : fleet_moves_.draw_kind(node);
  if (!plan_.may_open(kind)) return;
  if (tools_.network.has_shipments()) {
    plan_.charge(plan_[node].route);
    if (tools_.splicer.charge({own, own, {}, node}, any_distance) >= any_distance) return;
  }
  plan_.exchange_tails(plan_.leg_before(node), {plan_.empty_route(kind), kind, kind});
}

bool Shake::recreate(double allowance) {
  constexpr int shakes_to_heed = 8;
  const bool accepted = rebuild(allowance);
  if (blind_seed_ == 0) return accepted;
  plan_.heed_limits(true);
  if (!accepted || plan_.rise() < allowance) return accepted;
  heeded_shakes_[blind_seed_] = shakes_to_heed;
  return false;
}

void Shake::descend(double allowance) {
  if (!tools_.parameters.screens_descents) return descent_.run();
  DescentScreen& screen = screens_[changes_fleet_ ? 1 : 0];
  const double rise = plan_.rise() - allowance;
  if (!screen.passes(rise, random_)) return;
  descent_.run();
  if (plan_.rise() < allowance && !plan_.seems_unchanged()) screen.note_success(rise);
}

bool Shake::rebuild(double allowance) {
  const Network& network = tools_.network;
  const bool is_judged_later = descends_ || changes_fleet_;
  is_whole_ = reinsertion_.place_all(
      ruin_, reach_, is_judged_later || reach_.guide != nullptr ? any_distance : allowance);
  if (!is_whole_) return false;
  if (is_judged_later && !plan_.seems_unchanged()) {
    if (network.kinds() > 1) fleet_moves_.refit_touched();
    if (descending_share_ > 0) descend(allowance);
    if (network.kinds() > 1) fleet_moves_.refit_touched();
  }
  if (network.has_reloads()) remove_idle_reloads(plan_);
  // Nearly always this is the old solution rebuilt, which is cheaper to get by undoing. Keeping a
  // few lets the search move among solutions of equal cost.
  if (plan_.seems_unchanged()) return random_.below(8) == 0;
  return plan_.rise() < allowance;
}

}  // namespace ruta
