#pragma once

#include <memory>

#include "ruta/search/fast/reinserter.hpp"
#include "ruta/search/fast/worker.hpp"

namespace ruta {

/// A feasible solution of a network, in its nodes.
struct Candidate {
  Routes routes;
  Cost cost = 0;
};

/// One worker's plan and tools for one network.
struct Workbench {
  Workbench(const Network& its_network, Worker& its_worker)
      : network(its_network),
        worker(its_worker),
        plan(its_network),
        reinserter(Reinserter::make(its_network, plan, its_worker.model(), its_worker.random())) {}

  /// Makes these routes the plan, with nothing to undo.
  void load(const Routes& routes, int fleet) {
    plan.assign(routes);
    plan.set_fleet(fleet);
    reinserter->settle();
    plan.commit();
  }

  /// Lower is better.
  [[nodiscard]] std::pair<int, Cost> rank(int routes, Cost cost) const {
    return {worker.run().options().fewest_vehicles ? routes : 0, cost};
  }
  [[nodiscard]] std::pair<int, Cost> rank(const Candidate& candidate) const {
    return rank(static_cast<int>(candidate.routes.size()), candidate.cost);
  }

  const Network& network;
  Worker& worker;
  Plan plan;
  std::unique_ptr<Reinserter> reinserter;
};

}  // namespace ruta
