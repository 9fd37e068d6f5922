#pragma once

#include <functional>

#include "ruta/search/run.hpp"

namespace ruta {

/// Runs `search`, in rounds that grow longer, beside the lower bound until the best plan is proved
/// within Options::gap or the run is over. On one thread they take turns.
void close_gap(Run& run, const std::function<void(Run&)>& search);

}  // namespace ruta
