#include "ruta/search/fast/linked/descent.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

namespace ruta {
namespace {

constexpr int crossing_neighbours = 5;
constexpr int transfer_neighbours = 12;

/// A move must gain more than rounding could, or two might undo each other for ever.
constexpr double least_gain = 1e-3;

}  // namespace

Descent::Descent(LinkedPlan& plan, const Tariff& tariff, const Options& options)
    : plan_(plan),
      tariff_(tariff),
      symmetric_(plan.network().instance().symmetric()),
      crosses_(options.uses(Lever::crossings)),
      swaps_(options.uses(Lever::swap_star)),
      queue_(std::bit_ceil(static_cast<std::size_t>(plan.network().size()))),
      is_asleep_(plan.network().size(), 1) {
  is_asleep_[0] = 0;  // So the depot never joins the queue.
}

void Descent::wake(int node) {
  queue_[end_ & (queue_.size() - 1)] = node;
  end_ += is_asleep_[node];
  is_asleep_[node] = 0;
}

void Descent::wake_around(int node) {
  wake(node);
  wake(plan_[node].before);
  wake(plan_[node].after);
}

void Descent::run(std::span<const int> nodes) {
  for (const int node : nodes) wake(node);
  for (const int node : plan_.edited_nodes()) {
    const LinkedPlan::Link& now = plan_[node];
    const LinkedPlan::Link& was = plan_.former(node);
    if (std::minmax(now.before, now.after) != std::minmax(was.before, was.after)) wake(node);
  }
  bool is_back = false;
  while (first_ != end_) {
    const int node = queue_[first_++ & (queue_.size() - 1)];
    is_asleep_[node] = 1;
    if (!is_back && improve(node)) is_back = plan_.seems_unchanged();
  }
}

bool Descent::improve(int node) {
  const auto [crossing_value, crossing] =
      crosses_ ? best_crossing(node) : PricedCrossing{-least_gain};
  const Transfer transfer = best_transfer(node, crossing_value);
  if (transfer.node == 0 && crossing.node == 0) return false;

  [[maybe_unused]] const Cost length = plan_.length();
  [[maybe_unused]] const Load excess = plan_.excess();
  const int other = transfer.node != 0 ? transfer.partner : crossing.other;
  const auto wake_both = [&] {
    wake_around(node);
    if (other != 0) wake_around(other);
  };
  wake_both();
  if (transfer.node != 0) {
    apply(plan_, transfer);
    wake_both();
  } else {
    apply(plan_, crossing);
  }
  assert(std::abs(tariff_.value(plan_.length() - length, plan_.excess() - excess) -
                  transfer.value) <= 1e-9 * std::abs(transfer.value));
  return true;
}

Descent::PricedCrossing Descent::best_crossing(int node) {
  const Network& network = plan_.network();
  const LinkedPlan::Link here = plan_[node];
  const std::int32_t* distances = network.row_from(node);
  PricedCrossing best{.value = -least_gain};
  for (const int other : network.nearest(node, crossing_neighbours)) {
    // Of the new legs of a crossing that shortens, one is shorter than an old leg beside it.
    if (distances[other] >= std::max(here.arriving, here.leaving)) break;
    const Crossings crossings(plan_, node, other, symmetric_);
    const int trip = plan_[other].trip;
    const Load excess = trip == here.trip ? 0 : plan_.excess(here.trip) + plan_.excess(trip);
    if (tariff_.value(crossings.least_added_length(), -excess) >= best.value) continue;

    const Load both = plan_.vehicle(here.trip).load + plan_.vehicle(trip).load;
    const auto loads =
        trip == here.trip ? std::array<Load, Crossings::count>{} : crossings.loads(plan_);
    for (int index = 0; index < Crossings::count; ++index) {
      const Load added =
          plan_.overload(loads[index]) + plan_.overload(both - loads[index]) - excess;
      const Cost length = crossings.added_length(index);
      const double value = tariff_.value(length, trip == here.trip ? 0 : added);
      if (value < best.value && length < Crossings::impossible / 2) {
        best = {value, crossings[index]};
      }
    }
  }
  return best;
}

/// Relocation is tried where it is cheapest, and SWAP* where it would gain but for the overload.
Transfer Descent::best_transfer(int node, double below) {
  const LinkedPlan::Lift lifted(plan_, node);
  const int home = lifted.gap().trip;
  const Load demand = plan_.demand(node);
  const Load relief = std::min(plan_.excess(home), demand);
  InsertionScan scan(plan_, tariff_, node);
  scan.consider(plan_.network().nearest(node, transfer_neighbours));

  Transfer best{.value = below};
  const Detour shortest = scan.shortest();
  if (!shortest.found() || tariff_.value(shortest.length - lifted.saving(), -relief) >= 0) {
    return best;
  }
  const Detour cheapest = scan.cheapest();
  const Load added = positive_part(demand - plan_.vehicle(cheapest.place.trip).room);
  const double value = tariff_.value(cheapest.length - lifted.saving(), added - relief);
  if (value < best.value) best = {value, node, cheapest.place};
  if (swaps_ && shortest.place.trip != home) find_swap_star(plan_, tariff_, lifted, shortest, best);
  return best;
}

}  // namespace ruta
