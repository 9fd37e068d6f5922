#pragma once

#include <span>
#include <string>

#include "ruta/problem/checker.hpp"

namespace ruta::io {

/// A row for each of these vehicles on one axis of time: its driving, waiting, service and breaks,
/// and below them each stop's windows.
std::string timeline_html(const Instance& instance, const Routes& routes,
                          std::span<const int> vehicles);

}  // namespace ruta::io
