#pragma once

#include <vector>

#include "ruta/search/fast/plan/plan.hpp"
#include "ruta/search/fast/strategy/worker.hpp"

namespace ruta {

/// Puts a plan's questions of who rides with whom to Gecode, translating nodes and routes into
/// stops and vehicles.
class Allocator {
 public:
  /// The plan's network must be of the whole problem.
  Allocator(Plan& plan, Worker& worker) : plan_(plan), network_(plan.network()), worker_(worker) {}

  /// Searches for a route for each of the absent nodes, and inserts each there at its cheapest,
  /// whatever penalty its order then has. False if none is found; the plan is then as it was.
  bool reinsert(std::span<const int> absent, std::int64_t failures);
  /// Frees the routes that the side constraints refuse and ever more of those near them, until
  /// Gecode finds an allocation that they accept. Commits it, or returns false.
  bool satisfy_side_constraints(const std::function<bool()>& should_stop);

 private:
  std::vector<int> routes_on_offer();
  std::vector<int> refused_routes();
  void add_neighbouring_routes(std::vector<int>& routes, std::size_t wanted);

  Plan& plan_;
  const Network& network_;
  Worker& worker_;
};

}  // namespace ruta
