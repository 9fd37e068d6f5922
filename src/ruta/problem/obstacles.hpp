#pragma once

#include <optional>
#include <string>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// The stop, or its shipment's two ends in order.
Route task_of(const Instance& instance, int stop);

/// Whether the kind may serve the task's stops, and has room for them.
bool can_carry(const Instance& instance, int kind, const Route& task);

/// Why no vehicle could serve the stop even if it had nothing else to do; empty if one could.
std::optional<std::string> obstacle_of(const Instance& instance, int stop);

}  // namespace ruta
