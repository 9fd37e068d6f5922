#include "ruta/search/fast/moves/descent.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace ruta {
namespace {

/// A move must gain more than rounding could, or two might undo each other.
constexpr double least_gain = 1e-3;

}  // namespace

Descent::Descent(Toolkit& tools, Reinsertion& reinsertion, const Options& options)
    : tools_(tools),
      plan_(tools.plan),
      reinsertion_(reinsertion),
      uses_two_opt_(options.uses(Lever::crossings)),
      uses_swap_star_(options.uses(Lever::swap_star)),
      queue_(std::bit_ceil(static_cast<std::size_t>(tools.network.size()))),
      is_asleep_(tools.network.size(), 1) {
  std::fill_n(is_asleep_.begin(), tools.network.kinds(), 0);  // So no depot ever joins the queue.
}

void Descent::wake(int node) {
  queue_[end_ & (queue_.size() - 1)] = node;
  end_ += is_asleep_[node];
  is_asleep_[node] = 0;
}

void Descent::wake_around(int node) {
  if (plan_.is_depot(node)) return;
  wake(node);
  wake(plan_[node].before);
  wake(plan_[node].after);
}

void Descent::run(std::span<const int> nodes) {
  for (const int node : nodes) wake(node);
  for (const int node : plan_.edited_nodes()) {
    const Plan::Link& now = plan_[node];
    const Plan::Link& was = plan_.former(node);
    if (std::minmax(now.before, now.after) != std::minmax(was.before, was.after)) wake(node);
  }
  // The checker's word on a route is not predicted, and huge penalties blur small gains, so moves
  // could go round in a circle.
  std::size_t moves_left = tools_.parameters.moves_per_node * (10 + end_ - first_);
  while (first_ != end_) {
    const int node = queue_[first_++ & (queue_.size() - 1)];
    is_asleep_[node] = 1;
    if (moves_left > 0 && improve(node)) moves_left = plan_.seems_unchanged() ? 0 : moves_left - 1;
  }
}

[[gnu::always_inline]] inline void Descent::price_two_opts(int node, int other,
                                                           PricedTwoOpt& best) {
  const TwoOpts moves(plan_, node, other);
  const auto [home, host] = std::pair(plan_[node].route, plan_[other].route);
  const Load overload =
      (plan_.overload(home) + plan_.overload(host)) & -static_cast<Load>(home != host);
  double relief = plan_.is_limited() ? plan_.charge(home, host) : 0;
  if (plan_.is_limited()) relief -= plan_.sunk_cost(home, host);
  if (plan_.priced(moves.least_added_length(), -overload) - relief >= best.value) return;

  const auto loads = moves.loads(plan_);
  std::array<double, TwoOpts::count> values{};
#pragma GCC unroll 4
  for (int index = 0; index < TwoOpts::count; ++index) {
    const Load added =
        plan_.overload_of(home, loads[index][0]) + plan_.overload_of(host, loads[index][1]);
    values[index] = plan_.priced(moves.added_length(index), added - overload) - relief;
  }
  if (std::min(std::min(values[0], values[1]), std::min(values[2], values[3])) >= best.value)
    return;
  for (int index = 0; index < TwoOpts::count; ++index) {
    double value = values[index];
    if (value >= best.value || !moves.is_possible(index)) continue;
    if (plan_.is_limited()) {
      value = price(plan_, tools_.splicer, moves[index], value + relief, best.value);
    }
    if (value < best.value) best = {value, moves[index]};
  }
}

inline Descent::PricedTwoOpt Descent::best_two_opt(int node) {
  const Plan::Link here = plan_[node];
  const Network::Row distances = tools_.network.row_from(node);
  // Of the new legs of a move that shortens, one is shorter than an old leg beside it.
  const Cost radius =
      plan_.has_penalty(here.route)
          ? no_limit
          : std::max(here.arriving, here.leaving) +
                static_cast<Cost>(std::min(plan_.possible_saving(here.route), 0x1p40));
  const std::span<const int> near = tools_.network.nearest(node, tuning::two_opt_neighbours);
  std::array<int, 3 * tuning::two_opt_neighbours>
      candidates;  // NOLINT(*-member-init): written first.
  int count = 0;
  for (const int other : near.first(std::min(near.size(), candidates.size()))) {
    candidates[count] = other;
    count += static_cast<int>((distances[other] < radius) & (other != here.before) &
                              (other != here.after) & plan_.is_served(other));
  }
  PricedTwoOpt best{.value = -least_gain};
  for (const int other : std::span(candidates).first(count)) price_two_opts(node, other, best);
  return best;
}

bool Descent::improve(int node) {
  const Network& network = tools_.network;
  if (!plan_.is_served(node)) return false;
  if (plan_.is_limited()) {
    if (network[node].is_locked) return false;
    if ((network[node].is_optional || network.is_reload(node)) && drop(node)) return true;
  }
  const auto [value, two_opt] =
      uses_two_opt_ && !network.is_reload(node) ? best_two_opt(node) : PricedTwoOpt{-least_gain};
  const Transfer transfer = network.is_reload(node) ? best_shift(node) : best_transfer(node, value);
  if (transfer.node == 0 && two_opt.node == 0)
    return network[node].is_pickup && relocate_shipment(node);
  wake_around(node);
  wake_around(transfer.node != 0 ? transfer.partner : two_opt.other);
  if (transfer.node != 0) {
    apply(plan_, transfer);
    wake_around(node);
    wake_around(transfer.partner);
  } else {
    [[maybe_unused]] const Prediction prediction(plan_, value);
    apply(plan_, two_opt);
    assert(prediction.came_true());
  }
  return true;
}

/// What the lifted node's route no longer costs, if it then has no charge.
inline double Descent::gain_of(const Plan::Lift& lifted) const {
  const Place gap = lifted.gap();
  const Network::Kind& kind = tools_.network.kind(plan_.kind(gap.route));
  return kind.rate * static_cast<double>(lifted.saving()) + lifted.charge() +
         (gap.before == gap.after ? kind.fixed : 0);
}

/// Moves a reload by a stop or two.
Transfer Descent::best_shift(int reload) {
  const Plan::Lift lifted(plan_, reload);
  Transfer best{.value = -least_gain};
  const Place gap = lifted.gap();
  std::array near{gap.before, gap.after, 0, 0};
  if (!plan_.is_depot(gap.before)) near[2] = plan_[gap.before].before;
  if (!plan_.is_depot(gap.after)) near[3] = plan_[gap.after].after;
  price_relocations(lifted, near, best);
  return best;
}

/// Takes out an optional node that is not worth its reward, or a reload that is not needed.
bool Descent::drop(int node) {
  // Only a reinsertion leaves out a shipment, or an order that may have other parts.
  if (tools_.network[node].partner != 0 || tools_.network.may_split(node)) return false;
  const Plan::Link link = plan_[node];
  const Splice without{plan_.kind(link.route), link.before, {}, link.after};
  const double before = plan_.value(link.route) - plan_.reward(node);
  const double room = before - plan_.bare_value(without) - least_gain;
  if ((room <= 0 && !plan_.evaluator().may_refund()) || plan_.charge(without, room) >= room)
    return false;
  wake_around(node);
  plan_.remove(node);
  return true;
}

/// Relocation is tried where it is cheapest, and SWAP* where it would gain but for the limits.
Transfer Descent::best_transfer(int node, double below) {
  const Plan::Lift lifted(plan_, node);
  const int home = lifted.gap().route;
  const Load demand = plan_.demand(node);
  const Load relief = plan_.overload_relieved(home, demand);
  const std::span<const int> near = tools_.network.nearest(node, tuning::transfer_neighbours);
  InsertionScan scan(plan_, tools_.rates, node);
  scan.consider(near);

  Transfer best{.value = below};
  const Detour shortest = scan.shortest();
  const double sunk = lifted.gap().before == lifted.gap().after ? 0 : plan_.sunk_cost(home);
  const double gain = gain_of(lifted) - sunk + plan_.priced(0, relief);
  const double rate = tools_.network.rates().least_rate;
  const auto value_of = [&](Cost detour, Load overload) {
    return rate * static_cast<double>(detour) + plan_.priced(0, overload) - gain;
  };
  if (!shortest.found() || value_of(shortest.length, 0) >= 0) return best;

  const Detour cheapest = scan.cheapest();
  const Load overload = plan_.overload_added(cheapest.place.route, demand);
  if (const double value = value_of(cheapest.length, overload); value < best.value) {
    if (plan_.is_limited()) {
      price_relocations(lifted, near, best);
    } else {
      best = {value, node, cheapest.place};
    }
  }
  if (uses_swap_star_ && shortest.place.route != home) {
    find_swap_star(tools_, lifted, shortest, best);
  }
  return best;
}

void Descent::price_relocations(const Plan::Lift& lifted, std::span<const int> near,
                                Transfer& best) {
  const Network& network = tools_.network;
  const int node = lifted.node();
  const Place gap = lifted.gap();
  const double gain = gain_of(lifted);
  for (const int other : near) {
    if (plan_[other].route != gap.route) continue;
    for (const Place& place : {plan_.leg_before(other), plan_.leg_after(other)}) {
      const Cost detour = Cost{network.distance(place.before, node)} +
                          network.distance(node, place.after) -
                          network.distance(place.before, place.after);
      const double value = plan_.rate(gap.route) * static_cast<double>(detour) - gain;
      if (value + plan_.sunk_cost(gap.route) >= best.value || place.before == gap.before) continue;
      Splicer& splicer = tools_.splicer;
      const double room = best.value - value;
      const double penalty = splicer.charge(splicer.exchange(gap, node, place), room);
      if (penalty < room) best = {value + penalty, node, place};
    }
  }
  if (network[node].partner != 0 || network.is_reload(node))
    return;  // It cannot change routes by itself.
  const Load relief = plan_.overload_relieved(gap.route, plan_.demand(node));
  const double leaving =
      plan_.priced(0, -relief) - gain +
      plan_.charge({plan_.kind(gap.route), gap.before, {}, gap.after}, unlimited);
  PricedScan scan(plan_, node, best.value - leaving);
  scan.shortlist_places();
  scan.beside(near, gap.route);
  if (scan.best().found()) best = {leaving + scan.best().value, node, scan.best().place};
}

/// Takes both ends out, and puts them back where they were unless they have a better place.
bool Descent::relocate_shipment(int pickup) {
  const int delivery = tools_.network[pickup].partner;
  const double before = plan_.rise();
  const Place pickups_gap = plan_.remove(pickup);
  const Place deliverys_gap = plan_.remove(delivery);
  const std::array anchors{deliverys_gap.before, deliverys_gap.after};
  const Insertion better = reinsertion_.cheapest(
      pickup, anchors, {}, before - plan_.rise() + plan_.reward(pickup) - least_gain);
  if (!better.found()) {
    plan_.insert(delivery, deliverys_gap);
    plan_.insert(pickup, pickups_gap);
    return false;
  }
  apply(plan_, pickup, better);
  for (const int node : {pickups_gap.before, deliverys_gap.before, pickup, delivery}) {
    wake_around(node);
  }
  return true;
}

}  // namespace ruta
