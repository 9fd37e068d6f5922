#pragma once

#include <cstdint>

namespace ruta {

/// Scrambles a number, as SplitMix64 does; also serves as a hash.
constexpr std::uint64_t mix_bits(std::uint64_t value) {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

}  // namespace ruta
