#pragma once

#include <vector>

#include "ruta/bound/flows/flow_cuts.hpp"
#include "ruta/bound/flows/flow_lp.hpp"
#include "ruta/bound/lagrangean/volume.hpp"

namespace ruta::bound {

/// Branch and cut on the arcs that each class of vehicle drives. It knows nothing of the order of
/// time, but its cost does not grow with the length of a route, and it knows every load, those of
/// shipments too, and the hours of the fleet. The part of the plans with the least bound is split
/// first.
class FlowBound {
 public:
  FlowBound(const Relaxation& relaxation, const std::vector<VehicleClass>& classes, Goal& goal);

  /// Bounds all plans, and returns what column generation may start from.
  Multipliers begin();
  /// Splits one part. False if that cannot raise the bound.
  bool branch();

  [[nodiscard]] double bound() const;

 private:
  struct Part {
    double bound = 0;
    std::vector<FlowRow> decisions;
    std::vector<ArcFlow> flows;
  };

  void tighten(Part& part);
  double take_bound(Part& part, double value);
  void keep(Part part);
  bool cut_again();
  [[nodiscard]] std::vector<FlowRow> fleet_splits(const Part& part) const;
  [[nodiscard]] std::vector<FlowRow> set_splits(const Part& part) const;
  FlowRow strongest(const Part& part, const std::vector<FlowRow>& splits);

  FlowModel model_;
  Goal& goal_;
  FlowProgramme programme_;
  FlowSeparation separation_;
  std::vector<Part> open_;  ///< The one with the least bound is last.
};

}  // namespace ruta::bound
