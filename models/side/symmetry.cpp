#include "ruta/models/side/symmetry.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "ruta/models/side/probe.hpp"

namespace ruta::models {
namespace {

/// For each vehicle, the next of its kind, in a ring.
std::vector<int> next_of_kind(const SideRoot& root) {
  std::vector<int> next(root.vehicles());
  for (int vehicle = 0; vehicle < root.vehicles(); ++vehicle) {
    int other = vehicle;
    do {
      other = (other + 1) % root.vehicles();
    } while (root.kinds[other] != root.kinds[vehicle]);
    next[vehicle] = other;
  }
  return next;
}

bool has_equal_domains(const SideRoot& root, const Probe& probe, int one, int other) {
  const auto extent = [&](int index) {
    if (index == nowhere) return std::tuple(0, 0, 0U);
    const Gecode::IntVar load = probe.variable(index);
    return std::tuple(load.min(), load.max(), load.size());
  };
  return std::ranges::all_of(root.watched,
                             [&](int stop) {
                               return probe.may_serve(one, stop) == probe.may_serve(other, stop);
                             }) &&
         std::ranges::all_of(root.load, [&](const auto& loads) {
           return extent(loads[one]) == extent(loads[other]);
         });
}

/// Gives the plan's variables random values, in a random order. They favour one number, so that
/// some vehicle comes to its limits.
bool dive(const SideRoot& root, Probe& probe, std::mt19937& random) {
  std::vector<int> order(root.space->integers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, random);
  const int favourite = root.first_vehicle + static_cast<int>(random() % root.vehicles());
  for (const int index : order) {
    const Gecode::IntVar variable = probe.variable(index);
    if (variable.assigned() || (index == root.cost)) continue;
    const int any = variable.min() + static_cast<int>(random() % variable.width());
    probe.fix_nearest(index, random() % 2 == 0 ? favourite : any);
    if (!probe.propagate()) return false;
  }
  return true;
}

void state_renumbered(const SideRoot& root, const Probe& solved, const std::vector<int>& next,
                      Probe& probe) {
  const auto copy = [&](int from, int to) {
    if (from != nowhere) probe.fix(to, solved.variable(from).min());
  };
  for (const int stop : root.watched) {
    copy(root.position[stop], root.position[stop]);
    copy(root.begins[stop], root.begins[stop]);
    if (root.vehicle_of[stop] == nowhere) continue;
    const int vehicle = solved.variable(root.vehicle_of[stop]).min() - root.first_vehicle;
    probe.put(vehicle == nowhere ? nowhere : next[vehicle], stop);
  }
  for (const std::vector<int>& loads : root.load) {
    for (int vehicle = 0; vehicle < root.vehicles(); ++vehicle)
      copy(loads[vehicle], loads[next[vehicle]]);
  }
}

}  // namespace

bool is_symmetric(const SideRoot& root) {
  Statistics unused;
  const std::vector<int> next = next_of_kind(root);
  const Probe untouched(root, unused);
  for (int vehicle = 0; vehicle < root.vehicles(); ++vehicle) {
    if (!has_equal_domains(root, untouched, vehicle, next[vehicle])) return false;
  }
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat.
  const Effort effort{.failures = 100};
  for (std::size_t dives = std::clamp<std::size_t>(100'000 / root.size, 4, 200); dives > 0;
       --dives) {
    Probe solved(root, unused);
    if (!dive(root, solved, random) || solved.complete(effort) != Verdict::feasible) continue;
    Probe renumbered(root, unused);
    state_renumbered(root, solved, next, renumbered);
    const Verdict verdict = renumbered.complete(effort);
    if (verdict == Verdict::infeasible ||
        (verdict == Verdict::feasible && renumbered.least_cost() != solved.least_cost()))
      return false;
  }
  return true;
}

}  // namespace ruta::models
