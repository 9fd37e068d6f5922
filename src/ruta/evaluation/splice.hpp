#pragma once

#include <span>

namespace ruta {

/// A route that a move would make: the head of one route in hand, some nodes, and the tail of one,
/// both of this kind of vehicle. Each resource keeps a summary of every head and tail, so only the
/// middle has to be walked.
struct Splice {
  int kind = 0;
  int head = 0;  ///< The head's last node, which may be the kind's depot node.
  std::span<const int> middle;
  int tail = 0;  ///< The tail's first node, likewise.

  [[nodiscard]] bool is_unused() const { return head == tail && middle.empty(); }
};

}  // namespace ruta
