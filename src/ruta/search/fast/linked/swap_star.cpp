#include "ruta/search/fast/linked/swap_star.hpp"

#include <algorithm>
#include <array>

namespace ruta {
namespace {

constexpr int most_partners = 48;
constexpr int partners_neighbours = 6;

/// The legs of the lifted node's trip, as places for its partner.
class WayBack {
 public:
  WayBack(const LinkedPlan& plan, LinkedPlan::Place gap) : plan_(plan) {
    // The trip's ends do not show the lift, so where the gap is at one, the gap stands for it.
    const LinkedPlan::Vehicle& vehicle = plan.vehicle(gap.trip);
    places_ = {gap, gap.before == 0 ? gap : LinkedPlan::Place{gap.trip, 0, vehicle.first},
               gap.after == 0 ? gap : LinkedPlan::Place{gap.trip, vehicle.last, 0}};
    for (std::size_t index = 0; index < places_.size(); ++index) {
      lengths_[index] = plan.network().tabulated(places_[index].before, places_[index].after);
    }
  }

  /// The shortest of the gap, the legs at the depot, and those beside the partner's neighbours.
  [[nodiscard]] Detour shortest(int partner) const {
    const Network& network = plan_.network();
    const int trip = places_[0].trip;
    Detour best{.length = no_limit};
    const auto consider = [&](const LinkedPlan::Place& place, Cost leg) {
      const Cost length = Cost{network.row_to(partner)[place.before]} +
                          network.row_from(partner)[place.after] - leg;
      if (length < best.length) best = {place, length};
    };
    for (std::size_t index = 0; index < places_.size(); ++index) {
      consider(places_[index], lengths_[index]);
    }
    for (const int other : network.nearest(partner, partners_neighbours)) {
      const LinkedPlan::Link& link = plan_[other];
      if (link.trip != trip) continue;
      consider({trip, link.before, other}, link.arriving);
      consider({trip, other, link.after}, link.leaving);
    }
    return best;
  }

 private:
  const LinkedPlan& plan_;
  std::array<LinkedPlan::Place, 3> places_;
  std::array<Cost, 3> lengths_{};
};

/// Where on a trip to start looking for partners: a long one is searched only around the target.
int first_partner(const LinkedPlan& plan, LinkedPlan::Place target) {
  int node = std::max(target.before, target.after);
  for (int back = most_partners / 2; back > 0 && plan[node].before != 0; --back) {
    node = plan[node].before;
  }
  return node;
}

}  // namespace

void find_swap_star(const LinkedPlan& plan, const Tariff& tariff, const LinkedPlan::Lift& lifted,
                    const Detour& target, Transfer& best) {
  const int node = lifted.node();
  const int home = lifted.gap().trip;
  const int host = target.place.trip;
  const Load home_load = plan.vehicle(home).load - plan.demand(node);
  const Load host_load = plan.vehicle(host).load + plan.demand(node);
  const Load excess_before = plan.excess(home) + plan.excess(host);
  const Network& network = plan.network();
  const WayBack way_back(plan, lifted.gap());

  int partner = first_partner(plan, target.place);
  for (int left = most_partners; partner != 0 && left > 0; --left, partner = plan[partner].after) {
    const Load demand = plan.demand(partner);
    const Load excess =
        plan.overload(home_load + demand) + plan.overload(host_load - demand) - excess_before;
    const LinkedPlan::Link& link = plan[partner];
    Cost length = target.length - lifted.saving();
    // Most partners fail on load alone, before any distance is looked up.
    if (tariff.value(length - link.arriving - link.leaving, excess) >= best.value) continue;

    const int before = partner == target.place.after ? node : link.before;
    const int after = partner == target.place.before ? node : link.after;
    length -= Cost{network.row_to(partner)[before]} + network.row_from(partner)[after] -
              network.tabulated(before, after);
    if (tariff.value(length, excess) >= best.value) continue;

    const Detour back = way_back.shortest(partner);
    const double value = tariff.value(length + back.length, excess);
    if (value < best.value) best = {value, node, target.place, partner, back.place};
  }
}

void apply(LinkedPlan& plan, const Transfer& transfer) {
  plan.remove(transfer.node);
  plan.insert(transfer.node, transfer.place);
  if (transfer.partner == 0) return;
  plan.remove(transfer.partner);
  plan.insert(transfer.partner, transfer.partners_place);
}

}  // namespace ruta
