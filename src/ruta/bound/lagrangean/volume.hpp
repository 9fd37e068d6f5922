#pragma once

#include <vector>

#include "ruta/bound/goal.hpp"
#include "ruta/bound/master/cuts.hpp"
#include "ruta/bound/vehicle_class.hpp"

namespace ruta::bound {

/// What the Lagrangean stage hands on.
struct Multipliers {
  std::vector<double> prices;  ///< By row.
  std::vector<Path> paths;     ///< Some that cost little more.
  Cuts cuts;
};

struct VolumeEffort {
  std::int64_t steps = 0;
  std::int64_t cells = 0;  ///< Of the table of nodes by loads.
  bool takes_cuts = false;
  bool yields = false;  ///< To column generation, once the steps close little of the gap.
};

/// Relaxes "each customer once", and improves the multipliers by the volume algorithm (Barahona and
/// Anbil 2000) until it has taken the steps or they no longer help.
Multipliers raise_by_multipliers(const Relaxation& relaxation, const VehicleClass& vehicles,
                                 VolumeEffort effort, Goal& goal);

}  // namespace ruta::bound
