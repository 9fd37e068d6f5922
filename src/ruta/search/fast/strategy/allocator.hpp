#pragma once

#include <vector>

#include "ruta/search/fast/plan/snapshot.hpp"
#include "ruta/search/fast/strategy/worker.hpp"

namespace ruta {

/// Puts a plan's questions of who rides with whom to Gecode, translating nodes and routes into
/// stops and vehicles.
class Allocator {
 public:
  Allocator(Plan& plan, Worker& worker, VehicleRoutes elsewhere);

  /// Whether the plug-ins' constraints hold for the plan, which must serve every node.
  bool plugins_admit();
  /// Whether a node has changed routes since the last commit.
  [[nodiscard]] bool has_changed() const;

  // These need a network of the whole problem.

  /// Searches for a route for each of the absent nodes, and inserts each there at its cheapest,
  /// whatever penalty its order then has. False if none is found; the plan is then as it was.
  bool reinsert(std::span<const int> absent, std::int64_t failures);
  /// Frees the routes that the plug-ins refuse and ever more of those near them, until Gecode finds
  /// an allocation that they accept. Commits it, or returns false.
  bool satisfy_plugins();

 private:
  std::vector<int> routes_on_offer();
  std::vector<int> refused_routes();
  void add_neighbouring_routes(std::vector<int>& routes, std::size_t wanted);

  Plan& plan_;
  const Network& network_;
  Worker& worker_;
  std::size_t elsewhere_;
  VehicleRoutes mirror_;  ///< In stops: the routes elsewhere, then the plan's.
  Loading loading_;
  Snapshot snapshot_;
};

}  // namespace ruta
