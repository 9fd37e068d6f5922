#pragma once

#include <functional>
#include <optional>

#include "ruta/evaluation/vehicle_route.hpp"

namespace ruta {

/// An order in which one vehicle meets the windows of these stops, which are sorted by closing. If
/// none is found, there may still be one.
///
/// This is the dynamic programme of Dumas et al. (1995), held to a beam. It heeds nothing but each
/// stop's first window.
std::optional<Route> order_by_beam(const Instance& instance, int vehicle, const Route& stops,
                                   const std::function<bool()>& should_stop);

}  // namespace ruta
