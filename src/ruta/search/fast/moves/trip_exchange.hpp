#pragma once

#include "ruta/search/fast/moves/toolkit.hpp"

namespace ruta {

/// A 2-opt* at the depot: the node's vehicle and another of its kind trade their trips from some
/// time on, just before the node's trip or just after. That seldom changes the length, but it mends
/// lateness and moves the idle time that new trips need. Of the best trades it makes one at random.
void exchange_trips(Toolkit& tools, int node);

}  // namespace ruta
