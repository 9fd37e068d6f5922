#pragma once

namespace ruta {

inline constexpr long double binary_noise = 2e-15L;

/// Whether a sum of the user's decimals is over a limit by more than their binary form explains.
inline bool exceeds(long double sum, double limit) {
  return sum > static_cast<long double>(limit) * (1 + binary_noise);
}

}  // namespace ruta
