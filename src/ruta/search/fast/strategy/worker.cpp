#include "ruta/search/fast/strategy/worker.hpp"

#include <stdexcept>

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
  const auto [groups, kinds] = Loading(run_.instance(), routes);
  const bool whole = run_.options().cp_scope == CpScope::full && !model_.has_side_constraints();
  if (!(whole ? model_.admits(groups, kinds) : model_.admits_routes(groups, kinds))) {
    throw std::logic_error("Gecode rejects a solution that the search took for feasible");
  }
  static const Routes none;
  const std::optional<Routes>& before = run_.options().initial;
  if (const std::optional<double> cost = side_cost(routes))
    run_.offer(by_vehicle(run_.instance(), routes, before ? *before : none), statistics_.shakes,
               *cost);
}

}  // namespace ruta
