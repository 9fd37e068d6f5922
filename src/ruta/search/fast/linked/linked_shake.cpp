#include "ruta/search/fast/linked/linked_shake.hpp"

#include <algorithm>
#include <limits>

#include "ruta/search/fast/capacity_evaluator.hpp"
#include "ruta/search/fast/insertion_order.hpp"
#include "ruta/search/fast/tail_exchange.hpp"

namespace ruta {
namespace {

/// How a kind of shake begins, and how much it removes.
struct Recipe {
  double split_share;
  double crossing_share;
  double removal_scale;
};

// A descent can mend more than reinsertion alone, and gains most where the shake was rough.
constexpr Recipe plain_recipe{0.01, 0.3, 0.9};
constexpr Recipe descents_recipe{0.02, 0.6, 1.3};

constexpr double descending_share = 0.33;

// In a cluster the nearest nodes are all on a few trips, so some shakes look further.
constexpr double wide_share = 0.3;
constexpr int wide_neighbours = 40;
constexpr int insertion_neighbours = 10;
constexpr int forced_swap_neighbours = 12;
constexpr int forced_crossing_neighbours = 6;

/// SWAP* takes time in proportion to a trip's length, and long trips need it less.
double swap_share(const LinkedPlan& plan) {
  return std::min(0.35, 8.0 * plan.used() / plan.network().size());
}

}  // namespace

LinkedShake::LinkedShake(Workbench& bench)
    : network_(bench.network),
      random_(bench.worker.random()),
      plan_(network_, bench.plan.routes(), bench.plan.fleet()),
      tariff_(network_),
      descent_(plan_, tariff_, bench.worker.run().options()),
      blinker_(random_, network_.size()),
      symmetric_(network_.instance().symmetric()),
      crosses_(bench.worker.uses(Lever::crossings)),
      most_mendable_(most_mendable_load(network_)),
      descending_share_(bench.worker.uses(Lever::descent) ? descending_share : 0),
      swap_share_(bench.worker.uses(Lever::swap_star) ? swap_share(plan_) : 0) {}

bool LinkedShake::applies(Workbench& bench) {
  static_assert(Network::most_tabulated <= 1 << Tariff::node_bits);
  const Network& network = bench.network;
  return CapacityEvaluator::suffices(network.instance()) &&
         !bench.worker.model().has_side_constraints() && network.is_tabulated() &&
         network.capacity() <= std::numeric_limits<std::int32_t>::max();
}

void LinkedShake::settle(std::span<const int> nodes) {
  if (descending_share_ == 0) return;
  descent_.run(nodes);
  plan_.commit();
}

void LinkedShake::ruin(int seed) {
  const double kind = random_.unit();
  descends_ = kind < descending_share_;
  shuns_old_neighbours_ = kind < descending_share_ / 2;
  if (kind > 1 - swap_share_ && force_swap(seed)) {
    ruin_.removed.clear();
    return;
  }
  neighbours_scanned_ = random_.unit() < wide_share ? wide_neighbours : insertion_neighbours;
  const Recipe& recipe = descends_ ? descents_recipe : plain_recipe;
  const double opening = crosses_ ? random_.unit() : 1;
  if (opening < recipe.split_share) {
    split_at(seed);
  } else if (opening < recipe.crossing_share) {
    force_crossing(seed);
  }
  remove_strings(plan_, random_, seed, recipe.removal_scale, ruin_);
}

/// Makes the best SWAP* of the node with the trip of a random neighbour, even at a loss.
bool LinkedShake::force_swap(int node) {
  const std::span<const int> near = network_.nearest(node, forced_swap_neighbours);
  if (near.empty()) return false;
  const int host = plan_[near[random_.below(static_cast<int>(near.size()))]].trip;
  if (host == plan_[node].trip) return false;
  Transfer best{.value = any_distance};
  {
    const LinkedPlan::Lift lifted(plan_, node);
    InsertionScan scan(plan_, tariff_, node,
                       [&](const Place& place) { return place.trip == host; });
    scan.consider(near);
    find_swap_star(plan_, tariff_, lifted, scan.shortest(), best);
  }
  if (best.node != 0) apply(plan_, best);
  return best.node != 0;
}

/// Makes the shortest crossing with a neighbour whose loads a reinsertion may mend, even at a loss.
void LinkedShake::force_crossing(int node) {
  const LinkedPlan::Link here = plan_[node];
  Cost least = Crossings::impossible / 2;
  Crossing best;
  for (const int other : network_.nearest(node, forced_crossing_neighbours)) {
    if (other == here.before || other == here.after) continue;
    const Crossings crossings(plan_, node, other, symmetric_);
    const bool alone = plan_[other].trip == here.trip;
    const Load both = plan_.vehicle(here.trip).load + plan_.vehicle(plan_[other].trip).load;
    const auto loads = alone ? std::array<Load, Crossings::count>{} : crossings.loads(plan_);
    // Within a trip every crossing fits, so those must not crowd out the others.
    const Cost handicap = alone ? (Cost{here.arriving} + here.leaving) / 2 : 0;
    for (int index = 0; index < Crossings::count; ++index) {
      const bool fits = alone || std::max(loads[index], both - loads[index]) <= most_mendable_;
      if (!fits || crossings.added_length(index) + handicap >= least) continue;
      least = crossings.added_length(index) + handicap;
      best = crossings[index];
    }
  }
  if (best.node != 0) apply(plan_, best);
}

/// Gives the rest of the node's trip to an unused vehicle, if there is one.
void LinkedShake::split_at(int node) {
  if (plan_.used() >= plan_.fleet()) return;
  plan_.exchange_tails({plan_[node].trip, plan_[node].before, node}, {.trip = plan_.empty_trip()});
}

bool LinkedShake::recreate(double allowance) {
  draw_insertion_order(network_, random_, ruin_.removed);
  for (const int node : ruin_.removed) {
    const Place place = choose_place(node);
    if (place.trip == LinkedPlan::nowhere) return false;
    plan_.insert(node, place);
    if (!descends_ && rise() >= allowance) return false;
  }
  if (descends_ && !plan_.seems_unchanged()) descent_.run();
  // Nearly always this is the old solution rebuilt, which is cheaper to get by undoing. Keeping a
  // few lets the search move among solutions of equal cost.
  if (plan_.seems_unchanged()) return random_.below(8) == 0;
  return rise() < allowance;
}

LinkedPlan::Place LinkedShake::choose_place(int node) {
  if (shuns_old_neighbours_) {
    const LinkedPlan::Link& old = plan_.former(node);
    const Place fresh = cheapest_place(node, [&](const Place& place) {
      // A product, because && would branch unpredictably.
      return Cost{place.before - old.before} * (place.before - old.after) *
                 (place.after - old.before) * (place.after - old.after) !=
             0;
    });
    if (fresh.trip != LinkedPlan::nowhere) return fresh;
  }
  const Place best = cheapest_place(node, any_place);
  if (!blinker_.blinks()) [[likely]] {
    return best;
  }
  const Place second = cheapest_place(node, [&](const Place& place) {
    return place.before != best.before || place.after != best.after;
  });
  return second.trip != LinkedPlan::nowhere ? second : best;
}

template <class Admits>
LinkedPlan::Place LinkedShake::cheapest_place(int node, Admits admits) {
  InsertionScan<Admits> scan(plan_, tariff_, node, admits);
  scan.consider(network_.nearest(node, neighbours_scanned_));
  scan.consider(ruin_.anchors);
  const Detour best = scan.cheapest();
  const Load overload = positive_part(plan_.demand(node) - plan_.vehicle(best.place.trip).room);
  const bool alone_is_cheaper =
      !best.found() || tariff_.value(best.length - network_[node].round_trip, overload) > 0;
  if (alone_is_cheaper && plan_.used() < plan_.fleet()) [[unlikely]] {
    return {.trip = plan_.empty_trip()};
  }
  return best.place;
}

}  // namespace ruta
