#include "ruta/search/fast/strategy/offspring.hpp"

#include <algorithm>

#include "ruta/search/fast/strategy/fleet_trial.hpp"

namespace ruta {

Reproduction::Reproduction(const Network& network, Worker& worker, const VehicleRoutes& start,
                           double leg)
    : space_(network, worker),
      crossover_(space_),
      leg_(leg),
      control_(network.instance(), start, leg) {}

void Reproduction::rescale(double leg, double breadth) {
  space_.shake.set_breadth(breadth);
  leg_ = leg;
}

Candidate Reproduction::judge(VehicleRoutes routes) {
  space_.plan.assign(routes, static_cast<int>(routes.size()));
  Rank rank = space_.rank();
  rank.cost += space_.terms.confirm(routes).value_or(0);
  return {std::move(routes), rank};
}

std::optional<Candidate> Reproduction::make_member(const VehicleRoutes& start, MemberTerms terms,
                                                   CoolingSchedule schedule) {
  const bool is_squeezed = std::ssize(start) > terms.fleet;
  if (!is_squeezed) {
    space_.plan.assign(start, terms.fleet);
    if (terms.begins_afresh) rebuild(start);
  } else if (!squeeze(start, terms.fleet)) {
    return std::nullopt;
  }
  // A fleet that is too small drives the weights up without end, which no other member must
  // inherit.
  PenaltyControl control = control_;
  control.aim_at(terms.feasible_share);
  schedule.ignore_start = true;
  std::optional<Candidate> result = anneal(space_, control, schedule);
  if (!is_squeezed) control_ = control;
  return result;
}

void Reproduction::rebuild(const VehicleRoutes& routes) {
  Plan& plan = space_.plan;
  Ruin ruin;
  for (const Route& route : routes) {
    for (const int node : route) {
      if (plan.is_served(node) && !space_.network[node].is_locked) remove_task(plan, node, ruin);
    }
  }
  ruin.anchors.clear();
  space_.set_weights(control_.weights());
  if (space_.reinsertion.place_all(ruin, Reinsertion::everywhere, any_distance)) {
    plan.commit();
  } else {
    plan.undo();
  }
}

/// Assigns the routes without those that do least for their cost, whose nodes go to the others, at
/// a penalty.
bool Reproduction::squeeze(VehicleRoutes routes, int fleet) {
  std::ranges::stable_sort(routes, std::greater{}, [this](const VehicleRoute& route) {
    Load load = 0;
    for (const int node : route) load += space_.network[node].demand;
    const Network::Kind& kind = space_.network.kind(route.kind);
    const auto stops = static_cast<int>(route.size());
    return std::tuple(kind.locked.size(), stops_for_money(space_.network, route.kind, stops), load,
                      stops);
  });
  Ruin orphans;
  for (; std::ssize(routes) > fleet; routes.pop_back()) {
    if (!space_.network.kind(routes.back().kind).locked.empty()) return false;
    std::ranges::copy(routes.back(), std::back_inserter(orphans.removed));
  }
  space_.plan.assign(routes, fleet);
  space_.set_weights(control_.weights());
  const bool placed = space_.reinsertion.place_all(orphans, Reinsertion::everywhere, any_distance);
  space_.plan.commit();
  return placed;
}

Member Reproduction::improve(std::span<const Member> members, int index) {
  Worker& worker = space_.worker;
  Member member = members[index];
  const auto size = static_cast<int>(members.size());
  const bool has_donors = size > 1 && worker.uses(Lever::population);
  control_.aim_at(tuning::offspring_feasible_share);
  const std::int64_t until = worker.statistics().shakes + tuning::shakes_per_turn;
  while (worker.statistics().shakes < until && worker.fraction() < 1) {
    const int other = (index + 1 + worker.random().below(size - 1)) % size;
    auto offspring = make_offspring(member, has_donors ? &members[other] : nullptr);
    if (!offspring || offspring->rank >= member.solution.rank) continue;
    member.solution = std::move(*offspring);
    member.is_redundant = false;
  }
  return member;
}

/// Where the parents agree, the offspring is the member itself with one region reheated.
std::optional<Candidate> Reproduction::make_offspring(Member& member, const Member* donor) {
  const Network& network = space_.network;
  space_.plan.assign(member.solution.routes, member.fleet);
  space_.set_weights(control_.weights());
  std::vector<int> changed;
  if (donor != nullptr) changed = crossover_.cross(member.solution.routes, donor->solution.routes);
  CoolingSchedule schedule{
      .hot = tuning::offspring_hot * leg_, .cold = tuning::offspring_cold * leg_, .focus = changed};
  if (changed.empty()) {
    if (donor != nullptr && !crossover_.saw_new_selection() &&
        donor->solution.rank <= member.solution.rank) {
      member.is_redundant = true;
    }
    schedule.hot = tuning::reheated_hot * leg_;
    schedule.focus =
        network.neighbours(network.customer(space_.random.below(network.customer_count())));
  }
  schedule.wanted_below = member.solution.rank;
  const int shakes_per_node = space_.worker.uses(Lever::descent) ? tuning::shakes_with_descent
                                                                 : tuning::shakes_without_descent;
  schedule.shakes = shakes_per_node * (1 + std::ssize(schedule.focus));
  return anneal(space_, control_, schedule);
}

}  // namespace ruta
