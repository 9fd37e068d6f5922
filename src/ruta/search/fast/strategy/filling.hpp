#pragma once

#include <vector>

#include "ruta/search/fast/strategy/elimination.hpp"

namespace ruta {

/// Neighbours together, so that a large problem is built up one district at a time.
Route by_district(const Instance& instance, const Route& stops, Random& random);

/// Adds stops to a workspace's feasible plan, in time close to linear in their number, and within
/// the run's time limit.
class Filling {
 public:
  explicit Filling(Workspace& space)
      : space_(space),
        worker_(space.worker),
        run_(worker_.run()),
        network_(space.network),
        instance_(network_.instance()) {}

  /// One node for each stop, shipment or group that the plan lacks. Under Problem::allow_unserved,
  /// not those that no vehicle can serve.
  [[nodiscard]] std::vector<int> unserved(bool optional) const;
  /// Returns whether all are served; `absent` is then what is left.
  bool serve_in_batches(std::vector<int>& absent, const Patience& patience);
  /// Whether some were left because time was up.
  [[nodiscard]] bool ran_out_of_time() const { return ran_out_of_time_; }

  /// A descent that keeps every limit, so that the run has a decent plan early. Returns whether
  /// there was time for it.
  bool descend();

 private:
  [[nodiscard]] Cost elbow_room(int node) const;
  bool fill_free_places(std::vector<int>& absent);

  Workspace& space_;
  Worker& worker_;
  Run& run_;
  const Network& network_;
  const Instance& instance_;
  bool ran_out_of_time_ = false;
};

}  // namespace ruta
