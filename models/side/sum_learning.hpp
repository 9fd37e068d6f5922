#pragma once

#include "ruta/models/side/plan_statement.hpp"

namespace ruta::models {

/// Weights and a limit that predict which stops the constraint lets ride together on this vehicle.
/// Nothing unless it behaves as one limit on a sum. They are a fit to samples, and no proof.
std::optional<Conflict> learn_sum(const SideRoot& root, int vehicle, const Effort& effort,
                                  Statistics& statistics);

/// Whether the sum predicts a few samples on this vehicle too.
bool sum_holds_on(const SideRoot& root, int vehicle, const Conflict& sum, Statistics& statistics);

}  // namespace ruta::models
