#include "ruta/search/fast/moves/swap_star.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

namespace ruta {
namespace {

/// The legs of the lifted node's route, as places for its partner.
class WayBack {
 public:
  WayBack(const Plan& plan, Place gap) : plan_(plan) {
    // The route's ends do not show the lift, so where the gap is at one, the gap stands for it.
    const Plan::Vehicle& vehicle = plan.vehicle(gap.route);
    places_ = {gap, plan.is_depot(gap.before) ? gap : Place{gap.route, vehicle.kind, vehicle.first},
               plan.is_depot(gap.after) ? gap : Place{gap.route, vehicle.last, vehicle.kind}};
    for (std::size_t index = 0; index < places_.size(); ++index) {
      lengths_[index] = plan.network().distance(places_[index].before, places_[index].after);
    }
  }

  /// Calls visit(detour) for the gap, the legs at the depot, and those beside the partner's
  /// neighbours.
  template <class Visit>
  [[gnu::always_inline]] void for_each(int partner, const Visit& visit) const {
    const Network& network = plan_.network();
    network.with_rows(
        partner, [&](auto to_partner, auto from_partner) __attribute__((always_inline)) {
          const auto consider = [&](const Place& place, Cost leg) {
            visit(Detour{place, Cost{to_partner[place.before]} + from_partner[place.after] - leg});
          };
          for (std::size_t index = 0; index < places_.size(); ++index) {
            consider(places_[index], lengths_[index]);
          }
          for (const int other : network.nearest(partner, tuning::partners_neighbours)) {
            if (plan_[other].route != places_[0].route) continue;
            consider(plan_.leg_before(other), plan_[other].arriving);
            consider(plan_.leg_after(other), plan_[other].leaving);
          }
        });
  }

  [[nodiscard]] Detour shortest(int partner) const {
    Detour best{.length = no_limit};
    for_each(partner, [&](const Detour& detour) {
      if (detour.length < best.length) best = detour;
    });
    return best;
  }

  /// The length of that alone, which is quicker to find.
  [[nodiscard, gnu::always_inline]] Cost least(int partner) const {
    Cost least = no_limit;
    for_each(partner, [&](const Detour& detour) { least = std::min(least, detour.length); });
    return least;
  }

 private:
  const Plan& plan_;
  std::array<Place, 3> places_;
  std::array<Cost, 3> lengths_{};
};

/// A node that might trade routes with the lifted one, and the overload that this would add.
struct Partner {
  int node;
  Load overload;
};

/// Most nodes of the target's route fail on load alone, before any distance is looked up, so this
/// sifts them with no branch. A long route is searched only around the target.
std::size_t sift_partners(const Plan& plan, const Plan::Lift& lifted, const Detour& target,
                          double below, std::array<Partner, tuning::swap_partners>& partners) {
  const auto [home, host] = std::pair(lifted.gap().route, target.place.route);
  const Load home_over =
      plan.vehicle(home).load - plan.demand(lifted.node()) - plan.vehicle(home).capacity;
  const Load host_over =
      plan.vehicle(host).load + plan.demand(lifted.node()) - plan.vehicle(host).capacity;
  const Load home_grade = plan.vehicle(home).grade;
  const Load host_grade = plan.vehicle(host).grade;
  const Load before = plan.overload(home) + plan.overload(host);
  const double price = plan.weights()[Limit::overload];
  const double rate = plan.rate(host);
  const double most = below - rate * static_cast<double>(target.length);
  std::size_t count = 0;
  const auto sift = [&](int node) {
    const Load demand = plan.demand(node);
    const Load overload = std::max<Load>(0, home_over + demand) * home_grade +
                          std::max<Load>(0, host_over - demand) * host_grade - before;
    partners[count] = {node, overload};
    const Cost legs = Cost{plan[node].arriving} + plan[node].leaving;
    count += static_cast<std::size_t>(
        price * static_cast<double>(overload) - rate * static_cast<double>(legs) < most);
  };
  int left = tuning::swap_partners;
  for (int node = target.place.before; !plan.is_depot(node) && left > tuning::swap_partners / 2;
       --left) {
    sift(std::exchange(node, plan[node].before));
  }
  for (int node = target.place.after; !plan.is_depot(node) && left > 0; --left) {
    sift(std::exchange(node, plan[node].after));
  }
  return count;
}

/// By itself, to this route.
bool may_move(const Plan& plan, int node, int route) {
  const Network& network = plan.network();
  return network.is_customer(node) && network[node].partner == 0 &&
         !network.is_barred(plan.kind(route), node);
}

/// Completes a swap under the other limits. Its value so far lacks the partner's way back, and the
/// penalties of the two routes that it makes.
void price_swap(Toolkit& tools, const WayBack& way_back, Place gap, Transfer swap, Cost shortest,
                Transfer& best) {
  Splicer& splicer = tools.splicer;
  const Plan::Link& link = tools.plan[swap.partner];
  const double rate = tools.plan.rate(gap.route);
  const double sunk = tools.plan.sunk_cost(gap.route);
  const double room = best.value - swap.value - sunk - rate * static_cast<double>(shortest);
  const double hosts = splicer.charge(
      splicer.exchange({link.route, link.before, link.after}, swap.node, swap.place), room);
  if (hosts >= room) return;
  swap.value += hosts;
  way_back.for_each(swap.partner, [&](const Detour& back) {
    const double value = swap.value + rate * static_cast<double>(back.length);
    const double enough = best.value - value;
    if (enough <= sunk) return;
    const double penalty = splicer.charge(splicer.exchange(gap, swap.partner, back.place), enough);
    if (penalty < enough) best = {value + penalty, swap.node, swap.place, swap.partner, back.place};
  });
}

}  // namespace

void find_swap_star(Toolkit& tools, const Plan::Lift& lifted, const Detour& target,
                    Transfer& best) {
  Plan& plan = tools.plan;
  const Network& network = tools.network;
  const int node = lifted.node();
  if (plan.is_limited() && !may_move(plan, node, target.place.route)) return;
  const auto [home_rate, host_rate] =
      std::pair(plan.rate(lifted.gap().route), plan.rate(target.place.route));
  const double relief = lifted.charge() + plan.charge(target.place.route) +
                        home_rate * static_cast<double>(lifted.saving());
  const double sunk = plan.sunk_cost(lifted.gap().route, target.place.route);
  std::array<Partner, tuning::swap_partners>
      partners;  // NOLINT(*-member-init): written before it is read.
  const std::size_t count =
      sift_partners(plan, lifted, target, best.value + relief - sunk, partners);
  if (count == 0) return;

  const WayBack way_back(plan, lifted.gap());
  for (const auto& [partner, overload] : std::span(partners).first(count)) {
    const Plan::Link& link = plan[partner];
    const int before = partner == target.place.after ? node : link.before;
    const int after = partner == target.place.before ? node : link.after;
    const Cost legs =
        before == link.before && after == link.after
            ? Cost{link.arriving} + link.leaving
            : Cost{network.distance(before, partner)} + network.distance(partner, after);
    const Cost length = target.length - legs + network.distance(before, after);
    const double value =
        host_rate * static_cast<double>(length) + plan.priced(0, overload) - relief;
    if (value + sunk >= best.value) continue;
    if (plan.is_limited() && !may_move(plan, partner, lifted.gap().route)) continue;

    const Cost least = way_back.least(partner);
    if (value + sunk + home_rate * static_cast<double>(least) >= best.value) continue;
    if (!plan.is_limited()) {
      best = {value + static_cast<double>(least), node, target.place, partner,
              way_back.shortest(partner).place};
    } else {
      price_swap(tools, way_back, lifted.gap(), {value, node, target.place, partner}, least, best);
    }
  }
}

void apply(Plan& plan, const Transfer& transfer) {
  [[maybe_unused]] const Prediction prediction(plan, transfer.value);
  plan.remove(transfer.node);
  plan.insert(transfer.node, transfer.place);
  if (transfer.partner != 0) {
    plan.remove(transfer.partner);
    plan.insert(transfer.partner, transfer.partners_place);
  }
  assert(prediction.came_true());
}

}  // namespace ruta
