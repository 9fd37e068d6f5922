#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <random>
#include <utility>

#include "ruta/bound/master/cuts.hpp"

namespace ruta::bound {
namespace {

constexpr double least_violation = 0.02;
constexpr int most_members = 400;

/// Looks for sets that routes enter less often than their load needs, by growing a set from each
/// node and then moving single nodes in and out (after Augerat et al. 1998).
class CapacitySeparation {
 public:
  CapacitySeparation(const Relaxation& relaxation, const RequiredLoad& load, Load capacity,
                     const Flows& flows)
      : relaxation_(relaxation),
        load_(load),
        capacity_(capacity),
        flows_(flows),
        degree_(relaxation.size()),
        random_(
            std::accumulate(flows.begin(), flows.end(), 1U, [](std::size_t sum, const auto& list) {
              return static_cast<unsigned>(sum + list.size());
            })) {
    for (int node = 1; node < relaxation.size(); ++node) {
      for (const auto& [other, flow] : flows_[node]) degree_[node] += flow;
    }
  }

  std::map<std::vector<int>, double> violated() && {
    constexpr int most_seeds = 120;
    const int stride = relaxation_.size() / most_seeds + 1;
    for (const double greed : {0.0, 1.0}) {
      for (int seed = 1 + static_cast<int>(random_() % stride); seed < relaxation_.size();
           seed += stride)
        grow(seed, greed);
    }
    return std::move(found_);
  }

 private:
  struct Set {
    std::vector<bool> has;
    std::vector<bool> is_reached;
    std::vector<double> attachment;  ///< By node: its flow to the members.
    std::vector<int> reached;        ///< The members and their neighbours.
    double entries = 0;
    Load load = 0;
    int size = 0;
  };

  [[nodiscard]] double needed(Load load) const {
    const Load routes = std::max<Load>(1, (load + capacity_ - 1) / capacity_);
    return static_cast<double>(routes);
  }
  [[nodiscard]] double violation(const Set& set) const { return needed(set.load) - set.entries; }
  [[nodiscard]] double added_entries(const Set& set, int node) const {
    return (set.has[node] ? -1 : 1) * (degree_[node] / 2 - set.attachment[node]);
  }
  [[nodiscard]] double violation_after(const Set& set, int node) const {
    return needed(set.load + (set.has[node] ? -1 : 1) * load_.added(node, set.has)) - set.entries -
           added_entries(set, node);
  }

  void toggle(Set& set, int node) const {
    const int sign = set.has[node] ? -1 : 1;
    set.entries += added_entries(set, node);
    set.load += sign * load_.added(node, set.has);
    set.size += sign;
    set.has[node] = sign > 0;
    for (const auto& [other, flow] : flows_[node]) {
      if (other == depot) continue;
      if (!set.is_reached[other]) set.reached.push_back(other);
      set.is_reached[other] = true;
      set.attachment[other] += sign * flow;
    }
  }

  /// `greed` is the weight of a node's load beside its flow.
  void grow(int seed, double greed) {
    std::uniform_real_distribution noise(0.0, 0.02 + 0.1 * greed);
    std::vector<double> appeal(relaxation_.size());
    for (int node = 1; node < relaxation_.size(); ++node)
      appeal[node] =
          greed * static_cast<double>(load_.alone(node)) / static_cast<double>(capacity_) +
          noise(random_);
    Set set{std::vector<bool>(relaxation_.size()),
            std::vector<bool>(relaxation_.size()),
            std::vector<double>(relaxation_.size()),
            {seed}};
    set.is_reached[seed] = true;
    std::optional<Set> best;  // Of those that need as many routes as the set does now.
    for (int next = seed; next != depot && set.size < most_members;) {
      const double before = needed(set.load);
      toggle(set, next);
      if (needed(set.load) > before && best) polish(*std::exchange(best, {}));
      if (violation(set) > (best ? violation(*best) + 0.01 : -0.35)) best = set;
      std::pair cheapest(unlimited, depot);
      for (const int node : set.reached) {
        if (!set.has[node])
          cheapest = std::min(cheapest, {added_entries(set, node) - appeal[node], node});
      }
      next = cheapest.second;
    }
    if (best) polish(*best);
  }

  void polish(Set set) {
    for (bool improves = true; improves;) {
      improves = false;
      for (std::size_t index = 0; index < set.reached.size(); ++index) {
        const int node = set.reached[index];
        // A smaller set that is as violated makes a sparser row.
        if (violation_after(set, node) <= violation(set) + (set.has[node] ? -1e-9 : 1e-6) ||
            set.size == 1)
          continue;
        toggle(set, node);
        improves = true;
      }
    }
    if (violation(set) < least_violation) return;
    std::erase_if(set.reached, [&](int node) { return !set.has[node]; });
    std::ranges::sort(set.reached);
    found_[set.reached] = violation(set);
  }

  const Relaxation& relaxation_;
  const RequiredLoad& load_;
  Load capacity_;
  const Flows& flows_;
  std::vector<double> degree_;
  std::minstd_rand random_;
  std::map<std::vector<int>, double> found_;
};

}  // namespace

RequiredLoad::RequiredLoad(const Relaxation& relaxation, const Freight& freight)
    : alone_(relaxation.size()), shared_(relaxation.size()), partners_(relaxation.size()) {
  for (int node = 1; node < relaxation.size(); ++node) {
    if (!relaxation.is_required(node)) continue;
    alone_[node] = freight.weight[node];
    const int partner = relaxation.partner(node);
    if (freight.shipped.empty() || partner == depot || !relaxation.is_required(partner)) continue;
    alone_[node] += freight.shipped[node];
    shared_[node] = freight.shipped[node] + freight.shipped[partner];
    partners_[node] = partner;
  }
}

Load RequiredLoad::of(const std::vector<int>& members) const {
  std::vector<bool> has(alone_.size());
  Load load = 0;
  for (const int node : members) {
    load += added(node, has);
    has[node] = true;
  }
  return load;
}

std::map<std::vector<int>, double> crowded_sets(const Relaxation& relaxation,
                                                const RequiredLoad& load, Load capacity,
                                                const Flows& flows) {
  return CapacitySeparation(relaxation, load, capacity, flows).violated();
}

bool are_much_alike(const std::vector<int>& members, const Cut& cut) {
  const auto shared = std::ranges::count_if(members, [&](int node) { return cut.covers[node]; });
  return 10 * shared >= 9 * std::max(std::ssize(members), std::ssize(cut.members));
}

Cuts capacity_cuts(const Relaxation& relaxation, const Flows& flows, std::size_t most) {
  const RequiredLoad load(relaxation, {.weight = relaxation.weight});
  const Load capacity = relaxation.largest_capacity;
  std::vector<std::pair<double, std::vector<int>>> ranked;
  for (const auto& [members, violation] : crowded_sets(relaxation, load, capacity, flows))
    ranked.emplace_back(-violation / std::sqrt(std::sqrt(std::ssize(members))), members);
  std::ranges::sort(ranked);
  Cuts cuts;
  for (const auto& entry : ranked) {
    const std::vector<int>& members = entry.second;
    if (cuts.size() == most) break;
    const Load routes = (load.of(members) + capacity - 1) / capacity;
    if (routes == 0 ||
        std::ranges::any_of(cuts, [&](const auto& cut) { return are_much_alike(members, *cut); }))
      continue;
    cuts.push_back(std::make_shared<Cut>(Cut::on_entries(
        Cut::Kind::capacity, members, relaxation.size(), static_cast<double>(routes), unlimited)));
  }
  return cuts;
}

}  // namespace ruta::bound
