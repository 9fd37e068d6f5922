#pragma once

#include <span>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// What a visit with these amounts adds to its route's load, as Balance counts that. No amounts
/// mean the whole order.
double balanced_load(const Instance& instance, int stop, std::span<const double> amounts = {});

/// A weight at which the longest route is shortened for as long as that is cheap. It follows from
/// the problem alone, so that a plan's cost can be checked.
double default_balance_weight(const Instance& instance);

}  // namespace ruta
