#pragma once

#include <span>

namespace ruta {

/// A route that a move would make: the head of one route in hand, some nodes, and the tail of one.
/// Each limit keeps a summary of every head and tail, so only the middle has to be walked.
struct Splice {
  int head = 0;  ///< The head's last node; 0 if it is the depot alone.
  std::span<const int> middle;
  int tail = 0;  ///< The tail's first node.
};

}  // namespace ruta
