#pragma once

#include "ruta/problem/instance.hpp"

namespace ruta {

/// Clarke and Wright's routes over each stop's nearest neighbours, in O(n log n). Every customer
/// is on one. They keep each limit of a single route, but for a stop that breaks one alone; they
/// may break rules, and outnumber the `fleet`.
Routes savings_routes(const Instance& instance, int fleet);

}  // namespace ruta
