#include "ruta/search/fast/strategy/offspring.hpp"

#include <algorithm>

namespace ruta {
namespace {

// Temperatures, in typical legs.
constexpr double offspring_hot = 0.2;
constexpr double reheated_hot = 0.4;
constexpr double offspring_cold = 0.04;

constexpr double offspring_feasible_share = 0.35;

// For each node of an offspring's new routes, if it is not given up. A descent does the work of
// several.
constexpr int shakes_with_descent = 15;
constexpr int shakes_without_descent = 30;

/// A quota of shakes, not of offspring, keeps the threads in step.
constexpr int shakes_per_turn = 3000;

}  // namespace

Reproduction::Reproduction(const Network& network, Worker& worker, const Routes& start, double leg)
    : space_(network, worker),
      crossover_(space_),
      leg_(leg),
      control_(network.instance(), start, leg),
      halving_(leg) {}

void Reproduction::rescale(double leg) {
  leg_ = leg;
  halving_ = SuccessiveHalving(leg);
}

std::optional<Candidate> Reproduction::make_member(const Routes& start, int fleet,
                                                   double feasible_share, Schedule schedule) {
  const bool is_squeezed = std::ssize(start) > fleet;
  if (!is_squeezed) {
    space_.plan.assign(start, fleet);
  } else if (!squeeze(start, fleet)) {
    return std::nullopt;
  }
  // A fleet that is too small drives the prices up without end, which no other member must inherit.
  PriceControl control = control_;
  control.aim_at(feasible_share);
  schedule.ignore_start = true;
  std::optional<Candidate> result = anneal(space_, control, schedule);
  if (!is_squeezed && result) control_ = control;
  if (result) polish(*result);
  return result;
}

/// Assigns the routes without those of least demand, whose nodes go to the others, at a penalty.
bool Reproduction::squeeze(Routes routes, int fleet) {
  std::ranges::stable_sort(routes, std::greater{}, [this](const Route& route) {
    Load load = 0;
    for (const int node : route) load += space_.network[node].demand;
    return std::pair(load, route.size());
  });
  Ruin orphans;
  for (; std::ssize(routes) > fleet; routes.pop_back()) {
    std::ranges::copy(routes.back(), std::back_inserter(orphans.removed));
  }
  space_.plan.assign(routes, fleet);
  space_.set_prices(control_.prices());
  const bool placed = space_.reinsertion.place_all(orphans, Reinsertion::everywhere, any_distance);
  space_.plan.commit();
  return placed;
}

Member Reproduction::improve(std::span<const Member> members, int index) {
  Worker& worker = space_.worker;
  Member member = members[index];
  const auto size = static_cast<int>(members.size());
  const bool has_donors = size > 1 && worker.uses(Lever::population);
  control_.aim_at(offspring_feasible_share);
  const std::int64_t until = worker.statistics().shakes + shakes_per_turn;
  while (worker.statistics().shakes < until && worker.fraction() < 1) {
    const int other = (index + 1 + worker.random().below(size - 1)) % size;
    auto offspring = make_offspring(member, has_donors ? &members[other] : nullptr);
    if (!offspring || rank(*offspring) >= rank(member.solution)) continue;
    polish(*offspring);
    member.solution = std::move(*offspring);
    member.is_redundant = false;
  }
  return member;
}

/// Where the parents agree, the offspring is the member itself with one region reheated.
std::optional<Candidate> Reproduction::make_offspring(Member& member, const Member* donor) {
  const Network& network = space_.network;
  space_.plan.assign(member.solution.routes, member.fleet);
  space_.set_prices(control_.prices());
  std::vector<int> changed;
  if (donor != nullptr) changed = crossover_.cross(member.solution.routes, donor->solution.routes);
  Schedule schedule{.hot = offspring_hot * leg_, .cold = offspring_cold * leg_, .focus = changed};
  if (changed.empty()) {
    if (donor != nullptr && !crossover_.saw_new_selection() &&
        rank(donor->solution) <= rank(member.solution)) {
      member.is_redundant = true;
    }
    schedule.hot = reheated_hot * leg_;
    schedule.focus = network.neighbours(1 + space_.random.below(network.size() - 1));
  } else if (space_.worker.uses(Lever::screening)) {
    halving_.start(static_cast<double>(member.solution.cost));
    schedule.halving = &halving_;
  }
  const int shakes_per_node =
      space_.worker.uses(Lever::descent) ? shakes_with_descent : shakes_without_descent;
  schedule.shakes = shakes_per_node * (1 + std::ssize(schedule.focus));
  return anneal(space_, control_, schedule);
}

void Reproduction::polish(Candidate& candidate) {
  const Network& network = space_.network;
  for (Route& route : candidate.routes) {
    Route stops = network.to_stops(route);
    if (!space_.worker.reorder(stops)) continue;
    candidate.cost -= network.length(route);
    route = network.to_nodes(std::move(stops));
    candidate.cost += network.length(route);
  }
}

}  // namespace ruta
