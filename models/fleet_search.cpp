#include "ruta/models/fleet_search.hpp"

#include <algorithm>

#include "ruta/models/formulation.hpp"

namespace ruta::models {
namespace {

/// Whether the one kind can take whatever the other can.
bool dominates(const Requirements& requirements, int one, int other) {
  const auto has_room = [&](const Condition& it) { return it.limit_of(one) >= it.limit_of(other); };
  const auto is_able = [&](int stop) {
    return requirements.allows(one, stop) || !requirements.allows(other, stop);
  };
  return !requirements.has_plugin_constraints &&
         std::ranges::all_of(requirements.conditions, has_room) &&
         std::ranges::all_of(requirements.customers, is_able);
}

/// Offers vehicles enough for any allocation to at most `most`. A kind is not needed beyond the
/// places that those which dominate it leave.
void choose_vehicles(Packing& packing, int most) {
  const Requirements& requirements = packing.requirements;
  const std::vector<Fleet::Kind>& kinds = requirements.instance.fleet().kinds();
  std::vector<int> chosen;
  for (int kind = 0; kind < std::ssize(kinds); ++kind) {
    int places = most;
    for (int other = 0; other < std::ssize(kinds) && places > 0; ++other) {
      const bool comes_first = other != kind && dominates(requirements, other, kind) &&
                               (other < kind || !dominates(requirements, kind, other));
      if (comes_first) places -= kinds[other].count;
    }
    chosen.insert(chosen.end(), std::clamp(places, 0, kinds[kind].count), kind);
  }
  packing.set_kinds(std::move(chosen));
  const bool binds = most < std::min(packing.vehicles, static_cast<int>(packing.items.size()));
  packing.most_used = binds ? std::optional(most) : std::nullopt;
}

}  // namespace

Allocation FleetSearch::pack(const Requirements& requirements, int vehicles,
                             const Effort& effort) const {
  Packing packing(requirements, vehicles);
  if (packing.items.empty()) return {.verdict = Verdict::feasible, .proved_minimal = true};
  const int bound = fewest_vehicles_bound(packing);
  if (packing.impossible || vehicles < bound) return {.verdict = Verdict::infeasible};

  // A model's size grows with the fleet, and twice the bound nearly always suffices.
  const int most = std::min(vehicles, static_cast<int>(packing.items.size()));
  const int ample = std::min(most, 2 * bound + 1);
  Allocation found = attempt(packing, ample, brancher_, effort);
  if (found.verdict == Verdict::unknown && requirements.has_plugin_constraints) {
    found = balance(packing, bound, ample, effort);
  }
  if (found.verdict != Verdict::feasible && ample < most) {
    found = attempt(packing, most, brancher_, effort);
  }
  found.proved_minimal = std::ssize(found.groups) == bound;
  return found;
}

Allocation FleetSearch::fewest_vehicles(const Requirements& requirements, int vehicles,
                                        const Effort& effort) const {
  Allocation best = pack(requirements, vehicles, effort);
  while (best.verdict == Verdict::feasible && !best.proved_minimal) {
    Allocation fewer = pack(requirements, static_cast<int>(best.groups.size()) - 1, effort);
    if (fewer.verdict != Verdict::feasible) {
      best.proved_minimal = fewer.verdict == Verdict::infeasible;
      break;
    }
    best = std::move(fewer);
  }
  return best;
}

Allocation FleetSearch::attempt(Packing& packing, int vehicles, const NamedBrancher& brancher,
                                const Effort& effort) const {
  packing.vehicles = vehicles;
  if (packing.requirements.has_mixed_fleet()) choose_vehicles(packing, vehicles);
  if (const auto cheaper = options_for_many(packing.items.size(), options_)) {
    Allocation found = search_with(*cheaper, packing, brancher, effort);
    if (found.verdict != Verdict::unknown) return found;
  }
  return search_with(options_, packing, brancher, effort);
}

Allocation FleetSearch::search_with(const ModelOptions& options, const Packing& packing,
                                    const NamedBrancher& brancher, const Effort& effort) const {
  if (!fits_in_memory(packing, options) || (effort.should_stop && effort.should_stop())) return {};
  AllocationSpace space(packing);
  Formulation formulation(space, options);
  brancher.post(formulation);
  const SearchResult result = search(space, options, effort, statistics_);
  return result.solution ? result.solution->allocation() : Allocation{result.verdict};
}

/// Packing heuristics leave the last vehicle nearly empty, and learn only at the bottom of the tree
/// that a plug-in forbids that. Even loads on a small fleet are the opposite guess.
Allocation FleetSearch::balance(Packing& packing, int fewest, int most,
                                const Effort& effort) const {
  constexpr int fleets = 4;
  const NamedBrancher brancher = find_brancher("worst-fit", {});
  const Effort share{effort.failures / fleets, effort.should_stop};
  for (int vehicles = fewest; vehicles <= std::min(most, fewest + fleets - 1); ++vehicles) {
    Allocation found = attempt(packing, vehicles, brancher, share);
    if (found.verdict == Verdict::feasible) return found;
  }
  return {};
}

}  // namespace ruta::models
