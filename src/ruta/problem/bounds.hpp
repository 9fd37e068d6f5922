#pragma once

#include <cstdint>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// What a limit means for sums of an instance's scaled numbers. The checker accepts every sum up to
/// `safe`, and none above `most`; between them only it can tell. So a proof that no solution exists
/// must use `most`. With numbers that scale exactly, the two are equal.
struct Bound {
  std::int64_t safe = no_limit;
  std::int64_t most = no_limit;
};

/// For a capacity in the user's units.
Bound capacity_bound(const Instance& instance, int dimension, double capacity);
/// Of the largest vehicle.
Bound capacity_bound(const Instance& instance, int dimension);
/// Whether a load can fall between the two.
bool loads_leave_doubt(const Instance& instance);

// For routes of at most so many stops.

Bound length_bound(const Instance& instance, double limit, int stops);
Bound arrival_bound(const Instance& instance, double closes, int stops);

}  // namespace ruta
