#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ruta/search/random.hpp"

namespace ruta::paper {

/// Stands for a set of stops, whatever their order. The empty set's is 0.
using SetKey = std::uint64_t;

inline SetKey key_of(std::span<const int> stops) {
  SetKey key = 0;
  for (const int stop : stops) key += mix_bits(static_cast<std::uint64_t>(stop) + 1);
  return key;
}

/// What is known of sets of stops, in fixed memory: a set may push out an earlier one.
template <class Knowledge>
class SetMemo {
 public:
  /// Knowledge{} for a set that is new or was forgotten.
  Knowledge& operator[](SetKey key) {
    Entry& entry = entries_[key % capacity];
    if (entry.key != key) entry = {key, {}};
    return entry.knowledge;
  }

 private:
  struct Entry {
    SetKey key = 0;
    Knowledge knowledge{};
  };
  static constexpr std::size_t capacity = std::size_t{1} << 18;

  std::vector<Entry> entries_ = std::vector<Entry>(capacity);
};

}  // namespace ruta::paper
