#pragma once

#include <iosfwd>
#include <vector>

#include "ruta/experiment/campaign.hpp"
#include "ruta/experiment/command.hpp"
#include "ruta/experiment/store.hpp"

namespace ruta::experiment {

/// Runs each trial in a process of its own, request.jobs at once, and stores what becomes of it.
/// On a stop request the runs under way are ended and leave nothing.
void run_trials(const std::vector<Trial>& trials, const Store& store,
                const ExperimentRequest& request, std::ostream& log);

/// The most cores that any of the trials uses.
int cores_per_trial(const std::vector<Trial>& trials);

}  // namespace ruta::experiment
