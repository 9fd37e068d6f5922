#include "ruta/search/fast/strategy/worker.hpp"

#include <stdexcept>

#include "ruta/problem/checker.hpp"
#include "ruta/search/fast/side/side_term.hpp"

namespace ruta {

Worker::Worker(Run& run, int index)
    : run_(run),
      random_(mix_bits(run.options().seed) + index),
      model_(run.instance(), run.options().model, statistics_),
      lessons_(model_.side(), effort(0)) {
  for (const auto& constraint : model_.side().each())
    terms_.push_back(std::make_unique<SideTerm>(*constraint, lessons_, run.confirming_effort()));
}

Effort Worker::effort(std::int64_t failures) const {
  return {failures, [this] { return run_.expired(); }};
}

void Worker::publish(const VehicleRoutes& routes) {
  static const Routes none;
  const Instance& instance = run_.instance();
  const Routes& before = run_.options().initial ? *run_.options().initial : none;
  if (instance.has_splits()) {
    // Gecode's model has whole orders only, and the amounts are rounded only now.
    const Routes solution = by_vehicle(instance, routes, before);
    const Amounts amounts = amounts_by_vehicle(instance, routes, before);
    if (check_plan(instance, solution, amounts).empty())
      run_.offer(solution, statistics_.shakes, 0, amounts);
    return;
  }
  const auto [groups, kinds] = Loading(run_.instance(), routes);
  const bool whole = run_.options().cp_scope == CpScope::full && !model_.has_side_constraints();
  if (!(whole ? model_.admits(groups, kinds) : model_.admits_routes(groups, kinds))) {
    throw std::logic_error("Gecode rejects a solution that the search took for feasible");
  }
  if (const std::optional<double> cost = side_cost(routes))
    run_.offer(by_vehicle(run_.instance(), routes, before), statistics_.shakes, *cost);
}

}  // namespace ruta
