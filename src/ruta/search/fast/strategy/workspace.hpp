#pragma once

#include "ruta/search/fast/moves/shake.hpp"
#include "ruta/search/fast/side/term_accounts.hpp"
#include "ruta/search/fast/strategy/allocator.hpp"

namespace ruta {

/// A feasible solution of a network, in its nodes.
struct Candidate {
  VehicleRoutes routes;
  Rank rank;
};

/// One worker's plan and moves for one network.
struct Workspace : Toolkit {
  /// `elsewhere` are the routes of the stops that the network lacks, if a side constraint must see
  /// them.
  Workspace(const Network& its_network, Worker& its_worker, VehicleRoutes elsewhere = {})
      : Toolkit(its_network, its_worker.random()),
        worker(its_worker),
        reinsertion(*this),
        shake(*this, reinsertion, worker.run().options()),
        terms(plan, worker, std::move(elsewhere)),
        allocator(plan, worker) {}

  /// Whether the network's stops are the run's own and whole, and so known to the worker's Gecode
  /// model.
  [[nodiscard]] bool is_modelled() const {
    return &network.instance() == &worker.run().instance() && !network.has_splits();
  }

  /// Of the plan, without its terms.
  [[nodiscard]] Rank rank() {
    Rank rank = plan.rank();
    if (!worker.run().options().fewest_vehicles) rank.routes = 0;
    return rank;
  }

  Worker& worker;
  Reinsertion reinsertion;
  Shake shake;
  TermAccounts terms;
  Allocator allocator;
};

}  // namespace ruta
