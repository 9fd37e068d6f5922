#pragma once

#include "ruta/problem/instance.hpp"

namespace ruta {

/// Whether the problem has no more than savings_routes() knows of: one kind of vehicle, and every
/// stop to be served.
bool suits_savings(const Instance& instance);

/// Clarke and Wright's routes over each stop's nearest neighbours, in O(n log n). Every customer
/// is on one. They keep each limit of a single route, but for a stop that breaks one alone; they
/// may break rules, and outnumber the `fleet`.
Routes savings_routes(const Instance& instance, int fleet);

}  // namespace ruta
