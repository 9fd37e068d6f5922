#pragma once

#include <gecode/int.hh>
#include <span>

#include "ruta/problem/instance.hpp"

namespace ruta::models {

/// Posts, in 64-bit arithmetic, that the weights on each vehicle fit its room. It prunes only what
/// no longer fits. That is value propagation for bin packing, and makes rounded loads exact.
void post_exact_limit(Gecode::Home home, const Gecode::IntVarArgs& vehicle_of,
                      std::span<const Load> weights, std::span<const Load> room);

}  // namespace ruta::models
