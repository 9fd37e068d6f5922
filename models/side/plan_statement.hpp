#pragma once

#include "ruta/models/side/probe.hpp"
#include "ruta/models/side/side_constraints.hpp"

namespace ruta::models {

/// A route on one of a root's vehicles, in the values that the root's variables would have.
struct StatedRoute {
  struct Call {
    int stop = 0;
    int position = 0;
    int begins = 0;
  };

  StatedRoute(const Instance& instance, const SideRoot& root, const VehicleRoute& route,
              int its_vehicle);

  int vehicle;
  std::vector<Call> calls;  ///< Of the stops that the root watches.
  std::vector<int> loads;   ///< By dimension.
  // What one stop typically adds.
  std::vector<double> load_steps;
  double time_step = 1;
};

/// Some routes, stated to Gecode. With `is_whole`, the other vehicles are unused, and the other
/// stops are left out. Otherwise those stops are merely on none of these vehicles.
class PlanStatement {
 public:
  PlanStatement(const SideRoot& root, std::vector<StatedRoute> routes, bool is_whole);

  /// All at once. Positions and times stay open unless `with_order`.
  void state(Probe& probe, bool with_order = true) const;
  /// For routes that are refused: how far they are from what propagation would allow. It states
  /// one stop after another, each as nearly as those before it leave room for.
  [[nodiscard]] std::int64_t excess(Probe& probe) const;

 private:
  [[nodiscard]] std::vector<int> unused_vehicles() const;
  int state_the_unused_nearly(Probe& probe) const;
  [[nodiscard]] bool state_nearly(Probe& probe, const StatedRoute& route, double& stops) const;

  const SideRoot& root_;
  std::vector<StatedRoute> routes_;
  bool is_whole_;
  std::vector<int> vehicle_of_;  ///< By stop.
};

}  // namespace ruta::models
