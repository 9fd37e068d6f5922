#include "ruta/models/allocation_space.hpp"

#include <algorithm>

#include "ruta/models/search_tree.hpp"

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

Gecode::Search::Cutoff* cutoff_of(Restarts restarts) {
  constexpr unsigned long first_failures = 50;
  return restarts == Restarts::luby ? Gecode::Search::Cutoff::luby(first_failures)
                                    : Gecode::Search::Cutoff::geometric(first_failures, 1.5);
}

SearchResult run_engine(auto&& engine, Statistics& statistics,
                        const std::function<void(const AllocationSpace&)>& on_solution) {
  std::unique_ptr<AllocationSpace> solution;
  while (AllocationSpace* const next = engine.next()) {
    solution.reset(next);
    if (!on_solution) break;
    on_solution(*solution);
  }
  add_work(statistics, engine.statistics());
  if (solution) return {Verdict::feasible, std::move(solution)};
  return {engine.stopped() ? Verdict::unknown : Verdict::infeasible};
}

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
                    Statistics& statistics,
                    const std::function<void(const AllocationSpace&)>& on_solution) {
  Gecode::branch(space, space.vehicle_of, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
  Gecode::branch(space, space.auxiliary, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_SPLIT_MIN());

  EffortStop stop(effort);
  Gecode::Search::Options limits;
  limits.stop = &stop;
  limits.c_d = commit_distance(space.packing, options);
  std::optional<TreeWriter> tracer;
  if (effort.tree != nullptr) limits.tracer = &tracer.emplace(*effort.tree);
  if (options.restarts == Restarts::none || !space.propagate(statistics))
    return run_engine(Gecode::DFS<AllocationSpace>(&space, limits), statistics, on_solution);
  constexpr unsigned no_good_depth = 128;
  limits.cutoff = cutoff_of(options.restarts);
  limits.nogoods_limit = options.uses_no_goods ? no_good_depth : 0;
  return run_engine(Gecode::RBS<AllocationSpace, Gecode::DFS>(&space, limits), statistics,
                    on_solution);
}

void add_work(Statistics& statistics, const Gecode::Search::Statistics& work) {
  statistics.cp_nodes += static_cast<std::int64_t>(work.node);
  statistics.cp_failures += static_cast<std::int64_t>(work.fail);
  statistics.cp_propagations += static_cast<std::int64_t>(work.propagate);
}

bool fits_in_memory(const Packing& packing, const ModelOptions& options) {
  return packing.cells() <= most_cells(packing, options);
}

}  // namespace ruta::models
