#pragma once

#include <vector>

#include "ruta/bound/flows/flow_row.hpp"
#include "ruta/bound/goal.hpp"

namespace ruta::bound {

/// Finds rows that every plan keeps, and that some flows break.
class FlowSeparation {
 public:
  FlowSeparation(const FlowModel& model, Goal& goal);

  /// The most violated few.
  [[nodiscard]] std::vector<FlowRow> cuts_off(const std::vector<ArcFlow>& flows) const;

 private:
  const FlowModel& model_;
  Goal& goal_;
  std::vector<RequiredLoad> loads_;  ///< By freight.
  /// Nodes that lie together, and all but those. Flows go round within them at no cost, in so many
  /// ways that following the flows would never end.
  std::vector<std::vector<int>> clusters_;
};

/// Between each two nodes, whatever the class or the direction. A crowd is one chain.
Flows undirected(const FlowModel& model, const std::vector<ArcFlow>& flows);

}  // namespace ruta::bound
