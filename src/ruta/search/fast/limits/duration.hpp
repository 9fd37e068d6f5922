#pragma once

#include <vector>

#include "ruta/problem/bounds.hpp"
#include "ruta/search/fast/limits/splice.hpp"
#include "ruta/search/fast/network/network.hpp"

namespace ruta {

/// The limit on a shift's duration: from the latest start that keeps the windows to the earliest
/// end, and no less than the work (Savelsbergh 1992).
class Duration {
 public:
  explicit Duration(const Network& network);
  static bool applies(const Instance& instance);

  // Both give the time over the limit.

  /// Summarises a route's heads and tails.
  Time measure(int kind, std::span<const int> nodes, bool& doubtful);
  [[nodiscard]] Time overtime(const Splice& splice) const;

 private:
  struct Segment {
    Time work = 0;
    Time latest_start = 0;
    Time earliest_end = 0;

    [[nodiscard]] Segment then(Time drive, const Segment& next) const {
      return {work + drive + next.work, std::min(latest_start, next.latest_start - work - drive),
              std::max(earliest_end + drive + next.work, next.earliest_end)};
    }
    [[nodiscard]] Time duration() const { return std::max(work, earliest_end - latest_start); }
  };

  const Network& network_;
  std::vector<Bound> limits_;  ///< By kind.
  std::vector<Segment> visits_;
  std::vector<Segment> heads_;
  std::vector<Segment> tails_;
};

}  // namespace ruta
