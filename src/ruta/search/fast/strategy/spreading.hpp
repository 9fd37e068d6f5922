#pragma once

#include "ruta/problem/instance.hpp"

namespace ruta {

/// Cuts routes of the problem's own vehicle into more, up to `fleet`, where Problem::balance makes
/// that pay. The pieces are as even as cuts can make them.
Routes spread_out(const Instance& instance, Routes routes, int fleet);

}  // namespace ruta
