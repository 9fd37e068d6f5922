#pragma once

#include <vector>

#include "ruta/problem/bounds.hpp"
#include "ruta/search/fast/limits/splice.hpp"
#include "ruta/search/fast/network/network.hpp"

namespace ruta {

/// A shift's duration: from the latest start that keeps the windows to the earliest end, and no
/// less than the work (Savelsbergh 1992). Wherever Walk applies, this is only a lower bound.
class Duration {
 public:
  struct Result {
    Time overtime = 0;
    double wages = 0;  ///< About the least that Walk::Result::cost can be.
  };

  explicit Duration(const Network& network);

  /// Summarises a route's heads and tails, and returns its overtime.
  Time measure(int kind, std::span<const int> nodes, bool& doubtful);
  [[nodiscard]] Result of(const Splice& splice) const;

 private:
  struct Segment {
    Time work = 0;
    Time latest_start = 0;
    Time earliest_end = 0;
    double paid = 0;  ///< What CostRates have charged for its time.
  };

  struct Rest {
    Time duration;
    Time opens;
    Time closes;
  };

  struct Terms {
    Bound longest;
    std::vector<Rest> rests;
    double wage = 0;  ///< For a unit of time.
    double paid_by_distance = 0;
  };

  void add_kind(int index);
  [[nodiscard]] Segment join(int kind, const Segment& head, int from, int to,
                             const Segment& tail) const;
  [[nodiscard]] Time duration(int kind, const Segment& day) const;

  const Network& network_;
  std::vector<Terms> terms_;  ///< By kind.
  std::vector<Segment> visits_;
  std::vector<Segment> heads_;
  std::vector<Segment> tails_;
};

}  // namespace ruta
