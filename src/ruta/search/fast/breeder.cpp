#include "ruta/search/fast/breeder.hpp"

#include <algorithm>

#include "ruta/search/fast/linked/linked_shake.hpp"

namespace ruta {
namespace {

// Temperatures, in typical legs.
constexpr double child_hot = 0.2;
constexpr double reheated_hot = 0.4;
constexpr double child_cold = 0.04;

constexpr double child_feasible_share = 0.35;

// For each node of a child's seam, if it runs the whole race. A descent does the work of several.
constexpr int shakes_with_descent = 15;
constexpr int shakes_without_descent = 30;

/// A quota of shakes, not of children, keeps the threads in step.
constexpr int shakes_per_turn = 3000;

}  // namespace

Breeder::Breeder(const Network& network, Worker& worker, double leg)
    : bench_(network, worker),
      grafter_(bench_),
      leg_(leg),
      price_(first_price(worker, leg)),
      race_(leg) {}

void Breeder::rescale(double leg) {
  leg_ = leg;
  race_ = Race(leg);
}

std::optional<Candidate> Breeder::make_founder(const Routes& start, int fleet,
                                               double feasible_share, Schedule schedule) {
  const bool is_squeezed = std::ssize(start) > fleet;
  if (!is_squeezed) {
    bench_.load(start, fleet);
  } else if (!squeeze(start, fleet)) {
    return std::nullopt;
  }
  // A fleet that is too small drives the price up without end, which no other member must inherit.
  ExcessPrice price = price_;
  price.aim_at(feasible_share);
  schedule.ignore_start = true;
  std::optional<Candidate> result = anneal(bench_, price, schedule);
  if (!is_squeezed) price_ = price;
  if (result) polish(*result);
  return result;
}

/// Loads the routes without those of least demand, whose nodes go to the others, at the price of
/// excess.
bool Breeder::squeeze(Routes routes, int fleet) {
  std::ranges::stable_sort(routes, std::greater{}, [this](const Route& route) {
    Load load = 0;
    for (const int node : route) load += bench_.network[node].demand;
    return load;
  });
  std::vector<int> orphans;
  for (; std::ssize(routes) > fleet; routes.pop_back()) {
    orphans.insert(orphans.end(), routes.back().begin(), routes.back().end());
  }
  bench_.load(routes, fleet);
  if (!bench_.reinserter->place_all(orphans, price_.value(), any_distance)) return false;
  bench_.plan.commit();
  return true;
}

Member Breeder::improve(std::span<const Member> members, int index) {
  Worker& worker = bench_.worker;
  Member member = members[index];
  const auto size = static_cast<int>(members.size());
  const bool has_donors = size > 1 && worker.uses(Lever::population);
  price_.aim_at(child_feasible_share);
  const std::int64_t until = worker.statistics().shakes + shakes_per_turn;
  while (worker.statistics().shakes < until && worker.fraction() < 1) {
    const int other = (index + 1 + worker.random().below(size - 1)) % size;
    std::optional<Candidate> child = make_child(member, has_donors ? &members[other] : nullptr);
    if (!child || rank(*child) >= rank(member.solution)) continue;
    polish(*child);
    member.solution = std::move(*child);
    member.is_redundant = false;
  }
  return member;
}

/// Where the parents agree, the child is the member itself with one region reheated.
std::optional<Candidate> Breeder::make_child(Member& member, const Member* donor) {
  const Network& network = bench_.network;
  bench_.load(member.solution.routes, member.fleet);
  std::vector<int> seam;
  if (donor != nullptr) seam = grafter_.graft(donor->solution.routes, price_.value());
  Schedule schedule{.hot = child_hot * leg_, .cold = child_cold * leg_, .focus = seam};
  if (seam.empty()) {
    if (donor != nullptr && !grafter_.saw_new_scion() &&
        rank(donor->solution) <= rank(member.solution)) {
      member.is_redundant = true;
    }
    schedule.hot = reheated_hot * leg_;
    schedule.focus = network.neighbours(1 + bench_.worker.random().below(network.size() - 1));
  } else if (bench_.worker.uses(Lever::screening)) {
    race_.start(static_cast<double>(member.solution.cost));
    schedule.race = &race_;
  }
  const int shakes_per_node =
      LinkedShake::applies(bench_) ? shakes_with_descent : shakes_without_descent;
  schedule.shakes = shakes_per_node * (1 + std::ssize(schedule.focus));
  return anneal(bench_, price_, schedule);
}

void Breeder::polish(Candidate& candidate) {
  const Network& network = bench_.network;
  for (Route& route : candidate.routes) {
    Route stops = network.to_stops(route);
    if (!bench_.worker.reorder(stops)) continue;
    candidate.cost -= network.length(route);
    route = network.to_nodes(std::move(stops));
    candidate.cost += network.length(route);
  }
}

}  // namespace ruta
