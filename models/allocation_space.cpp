#include "ruta/models/allocation_space.hpp"

#include <algorithm>
#include <gecode/search.hh>

namespace ruta::models {
namespace {

bool may_use_booleans(const ModelOptions& options) {
  return options.propagation != Propagation::binpacking || !options.plugins.empty();
}

/// With B, memory sets the limit; without it, the time of one propagation does.
std::int64_t most_cells(const Packing& packing, const ModelOptions& options) {
  // Nothing else can meet a plug-in's constraints, so they are worth much memory.
  if (packing.requirements.has_plugin_constraints) return 2'000'000;
  return may_use_booleans(options) ? 250'000 : 4'000'000;
}

/// Spaces the clones along a path of the search so that together they stay within a budget.
unsigned commit_distance(const Packing& packing, const ModelOptions& options) {
  constexpr std::int64_t budget = 128 << 20;
  const std::int64_t depth = std::ssize(packing.items);
  const std::int64_t bytes = packing.cells() * (may_use_booleans(options) ? 200 : 4) + depth * 200;
  return std::max(Gecode::Search::Config::c_d, static_cast<unsigned>(depth * bytes / budget));
}

class EffortStop : public Gecode::Search::Stop {
 public:
  explicit EffortStop(const Effort& effort) : effort_(effort) {}

  bool stop(const Gecode::Search::Statistics& done, const Gecode::Search::Options&) override {
    return static_cast<std::int64_t>(done.fail) > effort_.failures ||
           (effort_.should_stop && effort_.should_stop());
  }

 private:
  const Effort& effort_;
};

}  // namespace

AllocationSpace::AllocationSpace(const Packing& items)
    : packing(items),
      vehicle_of(*this, static_cast<int>(items.items.size()), 0, items.vehicles - 1) {}

AllocationSpace::AllocationSpace(AllocationSpace& other) : Space(other), packing(other.packing) {
  vehicle_of.update(*this, other.vehicle_of);
  auxiliary.update(*this, other.auxiliary);
}

bool AllocationSpace::propagate(Statistics& statistics) {
  Gecode::StatusStatistics work;
  const bool alive = status(work) != Gecode::SS_FAILED;
  statistics.cp_propagations += static_cast<std::int64_t>(work.propagate);
  return alive;
}

std::unique_ptr<AllocationSpace> AllocationSpace::duplicate() {
  Gecode::CloneStatistics work;
  return std::unique_ptr<AllocationSpace>(static_cast<AllocationSpace*>(clone(work)));
}

void AllocationSpace::place(int stop, int vehicle) {
  Gecode::rel(*this, vehicle_of[packing.item_of[stop]], Gecode::IRT_EQ, vehicle);
}

Allocation AllocationSpace::allocation() const {
  Routes groups(packing.vehicles);
  for (int item = 0; item < vehicle_of.size(); ++item) {
    std::ranges::copy(packing.items[item].stops,
                      std::back_inserter(groups[vehicle_of[item].val()]));
  }
  Allocation found{.verdict = Verdict::feasible};
  for (int vehicle = 0; vehicle < packing.vehicles; ++vehicle) {
    if (groups[vehicle].empty()) continue;
    found.groups.push_back(std::move(groups[vehicle]));
    found.kinds.push_back(packing.kind_of(vehicle));
  }
  return found;
}

SearchResult search(AllocationSpace& space, const ModelOptions& options, const Effort& effort,
                    Statistics& statistics) {
  Gecode::branch(space, space.vehicle_of, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
  Gecode::branch(space, space.auxiliary, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_SPLIT_MIN());

  EffortStop stop(effort);
  Gecode::Search::Options limits;
  limits.stop = &stop;
  limits.c_d = commit_distance(space.packing, options);
  Gecode::DFS<AllocationSpace> engine(&space, limits);
  std::unique_ptr<AllocationSpace> solution(engine.next());

  const Gecode::Search::Statistics work = engine.statistics();
  statistics.cp_nodes += static_cast<std::int64_t>(work.node);
  statistics.cp_failures += static_cast<std::int64_t>(work.fail);
  statistics.cp_propagations += static_cast<std::int64_t>(work.propagate);
  if (solution) return {Verdict::feasible, std::move(solution)};
  return {engine.stopped() ? Verdict::unknown : Verdict::infeasible};
}

bool fits_in_memory(const Packing& packing, const ModelOptions& options) {
  return packing.cells() <= most_cells(packing, options);
}

}  // namespace ruta::models
