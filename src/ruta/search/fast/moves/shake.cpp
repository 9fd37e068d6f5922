#include "ruta/search/fast/moves/shake.hpp"

#include <algorithm>

namespace ruta {
namespace {

/// How a kind of shake begins, and how much it removes.
struct Recipe {
  double split_share;
  double two_opt_share;
  double removal_scale;
};

// A descent can mend more than reinsertion alone, and gains most where the shake was rough.
constexpr Recipe plain_recipe{0.01, 0.3, 0.9};
constexpr Recipe descents_recipe{0.02, 0.6, 1.3};

constexpr double descending_share = 0.33;

// In a cluster the nearest nodes are all on a few routes, so some shakes look further.
constexpr double wide_share = 0.3;
constexpr int wide_neighbours = 40;
constexpr int insertion_neighbours = 10;
constexpr int forced_swap_neighbours = 12;
constexpr int forced_two_opt_neighbours = 6;

/// SWAP* takes time in proportion to a route's length, and long routes need it less.
double swap_share(const Plan& plan) {
  constexpr double most = 0.35;
  return std::min(most, 8.0 * plan.used() / plan.network().size());
}

/// The capacity and two average demands: about what one reinsertion can bring back within it.
Load most_mendable_load(const Network& network) {
  Load demand = 0;
  for (int node = 1; node < network.size(); ++node) demand += network[node].demand;
  return network.load_unit().capacity() + 2 * demand / network.size();
}

}  // namespace

Shake::Shake(Toolkit& tools, Reinsertion& reinsertion, const Options& options)
    : tools_(tools),
      plan_(tools.plan),
      random_(tools.random),
      reinsertion_(reinsertion),
      descent_(tools, reinsertion, options),
      uses_two_opt_(options.uses(Lever::crossings)),
      uses_swap_star_(options.uses(Lever::swap_star)),
      descending_share_(options.uses(Lever::descent) ? descending_share : 0),
      most_mendable_(most_mendable_load(tools.network)) {}

void Shake::settle(std::span<const int> nodes) {
  if (descending_share_ > 0) descent_.run(nodes);
}

void Shake::ruin(int seed) {
  constexpr double shun = 0.5;
  const double kind = random_.unit();
  descends_ = kind < descending_share_;
  reach_.shuns_old_legs = kind < descending_share_ * shun;
  ruin_.clear();
  if (uses_swap_star_ && kind > 1 - swap_share(plan_) && force_swap(seed)) return;

  reach_.neighbours = random_.unit() < wide_share ? wide_neighbours : insertion_neighbours;
  const Recipe& recipe = descends_ ? descents_recipe : plain_recipe;
  const double opening = uses_two_opt_ ? random_.unit() : 1;
  if (opening < recipe.split_share) {
    split_at(seed);
  } else if (opening < recipe.two_opt_share) {
    force_two_opt(seed);
  }
  remove_strings(plan_, random_, seed, recipe.removal_scale, ruin_);
}

/// Makes the best SWAP* of the node with the route of a random neighbour, even at a loss.
bool Shake::force_swap(int node) {
  const Network& network = tools_.network;
  const std::span<const int> near = network.nearest(node, forced_swap_neighbours);
  if (near.empty()) return false;
  const int other = near[random_.below(static_cast<int>(near.size()))];
  const int host = plan_[other].route;
  if (host == plan_[node].route) return false;
  if (network[node].partner != 0 || network[other].partner != 0) {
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
  remove_errand(plan_, node, ruin_);
  remove_errand(plan_, other, ruin_);
  ruin_.clear();
  for (const auto& [end, route] : trades) {
    const Network::Node& it = tools_.network[end];
    const int first = it.partner == 0 || it.is_pickup ? end : it.partner;
    PricedScan scan(plan_, first, unlimited);
    scan.along(route);
    apply(plan_, first, scan.best());
  }
}

/// Makes the shortest 2-opt or 2-opt* with a neighbour that a reinsertion may mend, even at a loss.
void Shake::force_two_opt(int node) {
  constexpr double mend = 1;
  const Plan::Link here = plan_[node];
  const auto legs = static_cast<double>(Cost{here.arriving} + here.leaving);
  double least = any_distance;
  TwoOpt best;
  for (const int other : tools_.network.nearest(node, forced_two_opt_neighbours)) {
    if (other == here.before || other == here.after) continue;
    const TwoOpts moves(plan_, node, other);
    if (static_cast<double>(moves.least_added_length()) >= least) continue;
    const auto loads = moves.loads(plan_);
    const bool alone = plan_[other].route == here.route;
    for (int index = 0; index < TwoOpts::count; ++index) {
      // Within a route every load fits, so those moves must not crowd out the others.
      double value = static_cast<double>(moves.added_length(index)) + (alone ? legs / 2 : 0);
      if (value >= least || !moves.is_possible(index)) continue;
      if (std::max(loads[index][0], loads[index][1]) > most_mendable_) continue;
      if (plan_.is_limited()) {
        const double now = plan_.penalty(here.route, plan_[other].route);
        const double mendable = now + mend * legs + 1;
        if (penalty_after(plan_, tools_.splicer, moves[index], mendable) >= mendable) continue;
      }
      least = value;
      best = moves[index];
    }
  }
  if (best.node != 0) apply(plan_, best);
}

/// Gives the rest of the node's route to an unused vehicle, if there is one.
void Shake::split_at(int node) {
  if (plan_.used() >= plan_.fleet()) return;
  if (tools_.network.has_shipments()) {
    plan_.penalty(plan_[node].route);
    if (tools_.splicer.penalty({.tail = node}, any_distance) >= any_distance) return;
  }
  plan_.exchange_tails(plan_.leg_before(node), {.route = plan_.empty_route()});
}

bool Shake::recreate(double allowance) {
  if (!reinsertion_.place_all(ruin_, reach_, descends_ ? any_distance : allowance)) return false;
  if (descends_ && !plan_.seems_unchanged()) descent_.run();
  // Nearly always this is the old solution rebuilt, which is cheaper to get by undoing. Keeping a
  // few lets the search move among solutions of equal cost.
  if (plan_.seems_unchanged()) return random_.below(8) == 0;
  return plan_.rise() < allowance;
}

}  // namespace ruta
