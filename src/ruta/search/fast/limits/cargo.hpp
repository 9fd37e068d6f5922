#pragma once

#include <vector>

#include "ruta/problem/bounds.hpp"
#include "ruta/search/fast/limits/splice.hpp"
#include "ruta/search/fast/network/network.hpp"

namespace ruta {

/// The most on board at any point of each trip of a route, in one load dimension. The plan itself
/// prices the first dimension's total, so there this counts only what that misses.
class Cargo {
 public:
  Cargo(const Network& network, int dimension);
  static bool applies(const Network& network, int dimension);

  // Both give the excess in millionths of the largest capacity, so that one price serves all
  // dimensions.

  /// Summarises a route's heads and tails.
  std::int64_t measure(int kind, std::span<const int> nodes, bool& doubtful);
  [[nodiscard]] std::int64_t excess(const Splice& splice) const;

 private:
  /// Some stops of one trip.
  struct Segment {
    Load from_depot = 0;
    Load change = 0;   ///< Of the load, from its start to its end.
    Load rise = 0;     ///< The most by which the load is above that at its start.
    Load priced = 0;   ///< `from_depot` as the plan counts it.
    Load shipped = 0;  ///< The part of `change` that stays on board at a reload.

    [[nodiscard]] Segment then(const Segment& next) const {
      return {from_depot + next.from_depot, change + next.change,
              std::max(rise, change + next.rise), priced + next.priced, shipped + next.shipped};
    }
  };

  /// A head or a tail: its part of the trip that it cuts, and the excess of its other trips.
  struct Part {
    Segment trip;
    std::int64_t excess = 0;
  };

  void extend(Part& head, int kind, int node) const;
  [[nodiscard]] std::int64_t excess(const Segment& trip, int kind) const;

  const Network& network_;
  double per_load_;
  std::vector<Bound> capacities_;  ///< By kind.
  std::vector<Segment> visits_;
  std::vector<Part> heads_;
  std::vector<Part> tails_;
};

}  // namespace ruta
