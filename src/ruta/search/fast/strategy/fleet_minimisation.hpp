#pragma once

#include "ruta/search/fast/strategy/thread_pool.hpp"

namespace ruta {

/// Eliminates routes until the lower bound, or until this fraction of the run; with shipments, for
/// longer if that is still succeeding. Publishes each smaller fleet and returns the last.
VehicleRoutes minimise_fleet(ThreadPool& pool, VehicleRoutes routes, double until);

}  // namespace ruta
