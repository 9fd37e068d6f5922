#pragma once

#include <vector>

namespace ruta {

/// Stops that one vehicle may not have together: it may serve stops of at most `limit` of the
/// parts. If it is ordered, there are two parts, and no stop of the first may come before one of
/// the second.
struct Conflict {
  std::vector<std::vector<int>> parts;  ///< No stop is in two.
  int limit = 1;
  bool is_ordered = false;
  std::vector<int> kinds;  ///< Of the vehicles that it binds. Empty means all.
};

}  // namespace ruta
