#pragma once

#include "ruta/search/fast/moves/shake.hpp"
#include "ruta/search/fast/strategy/allocator.hpp"

namespace ruta {

/// A feasible solution of a network, in its nodes.
struct Candidate {
  Routes routes;
  Cost cost = 0;
};

/// One worker's plan and moves for one network.
struct Workspace : Toolkit {
  /// `elsewhere` are the routes of the stops that the network lacks, if a plug-in must see them.
  Workspace(const Network& its_network, Worker& its_worker, Routes elsewhere = {})
      : Toolkit(its_network, its_worker.random()),
        worker(its_worker),
        reinsertion(*this),
        shake(*this, reinsertion, worker.run().options()),
        allocator(plan, worker, std::move(elsewhere)) {}

  /// Lower is better.
  [[nodiscard]] std::pair<int, Cost> rank(int routes, Cost cost) const {
    return {worker.run().options().fewest_vehicles ? routes : 0, cost};
  }
  [[nodiscard]] std::pair<int, Cost> rank(const Candidate& candidate) const {
    return rank(static_cast<int>(candidate.routes.size()), candidate.cost);
  }

  Worker& worker;
  Reinsertion reinsertion;
  Shake shake;
  Allocator allocator;
};

}  // namespace ruta
