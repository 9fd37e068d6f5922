#include "ruta/search/paper/start.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ruta/problem/errors.hpp"
#include "ruta/search/paper/paper_search.hpp"
#include "ruta/search/second_brancher.hpp"

namespace ruta::paper {
namespace {

/// Moves hardly ever empty a route, so a plan with too many must give way to a new allocation.
Allocation from_initial(Run& run, CapacityModel& model, const Effort& effort) {
  Allocation given{.verdict = Verdict::feasible, .groups = *run.options().initial};
  run.offer(given.groups, 0);
  std::erase(given.groups, Route{});
  if (!run.options().fewest_vehicles) return given;

  const auto vehicles = static_cast<int>(given.groups.size());
  Allocation fewer = model.fewest_vehicles(vehicles - 1, effort);
  given.proved_minimal = fewer.verdict == Verdict::infeasible;
  if (fewer.verdict != Verdict::feasible || run.instance().max_length() < no_limit ||
      run.instance().has_closed_legs())
    return given;
  run.note(fmt::format("the starting plan was set aside: it has {} routes, and {} are enough",
                       vehicles, fewer.groups.size()));
  return fewer;
}

Allocation from_nothing(Run& run, CapacityModel& model, const Effort& effort) {
  Allocation found = model.fewest_vehicles(run.fleet(), effort);
  if (found.verdict == Verdict::infeasible) {
    throw InfeasibleError(model.explain_infeasibility(run.fleet(), effort));
  }
  // The model grows with the fleet, so a snug one may fit in memory where a generous one does not.
  const int bound = fleet_lower_bound(run.instance());
  const int snug = bound + bound / 10 + 1;
  if (found.verdict == Verdict::unknown && snug < run.fleet()) {
    return model.fewest_vehicles(snug, effort);
  }
  return found;
}

/// The file's order packs poorly: the paper leaves two problems unsolved. So unless the user has
/// chosen the brancher, a better one finds the fleet, and its allocation stands if that order
/// fails.
Allocation from_either_brancher(Run& run, CapacityModel& model, const Effort& effort) {
  const auto allocate = run.options().initial ? from_initial : from_nothing;
  const auto packer = with_second_brancher(run.instance(), run.options().model, paper_brancher,
                                           ModelOptions{}.brancher, run.record().statistics);
  if (!packer) return allocate(run, model, effort);
  Allocation packed = allocate(run, *packer, effort);
  if (run.options().initial) return packed;
  const bool is_packed = packed.verdict == Verdict::feasible;
  // Where it gets there at all, it does so soon.
  const Effort brief{effort.failures / 10, effort.should_stop};
  Allocation in_order =
      is_packed ? model.pack(static_cast<int>(packed.groups.size()), brief) : Allocation{};
  if (in_order.verdict != Verdict::feasible) return packed;
  in_order.proved_minimal = in_order.proved_minimal || packed.proved_minimal;
  return in_order;
}

}  // namespace

std::optional<Allocation> first_allocation(Run& run, CapacityModel& model) {
  // Under a side constraint a failure is so slow that this search could take all of the time.
  const bool takes_half = model.has_side_constraints();
  const Effort effort{run.options().cp_failures, [&run, takes_half] {
                        return run.overdue() || (takes_half && run.seconds() > run.seconds_left());
                      }};
  Allocation found = from_either_brancher(run, model, effort);
  if (found.verdict == Verdict::feasible) return found;
  if (takes_half && !run.overdue()) return std::nullopt;
  run.note(run.overdue()
               ? "the search ended before Gecode had put the stops on vehicles"
               : fmt::format("Gecode found no allocation to {} vehicles within its limits of "
                             "failures and memory; try `propagation` binpacking, another "
                             "`brancher`, or `preset` fast",
                             run.fleet()));
  return std::nullopt;
}

}  // namespace ruta::paper
