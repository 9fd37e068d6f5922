#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/route_links.hpp"
#include "ruta/evaluation/segments/load_segment.hpp"

namespace ruta {

/// The most on board at any point of each trip of a route, in one load dimension. The plan itself
/// prices the first dimension's total, so there this counts only what that misses. An excess is in
/// millionths of the largest capacity, so that one weight serves all dimensions.
class Cargo {
 public:
  /// A head or a tail: its part of the trip that it cuts, and the excess of its other trips.
  struct Part {
    LoadSegment trip;
    Load priced = 0;  ///< The trip's load from the depot, as the plan counts it.
    std::int64_t excess = 0;
  };

  Cargo(const Network& network, int dimension);
  static bool applies(const Network& network, int dimension);

  [[nodiscard]] int dimension() const { return dimension_; }
  /// For a node of a split order that is on no route. `priced` is its demand as the plan counts it.
  void set_units(int node, Load units, Load priced);
  /// How much more the trip through the splice's one node could carry.
  [[nodiscard]] Load room(const Splice& splice) const {
    const Part trip =
        joined(joined(heads_[splice.head], visits_[splice.middle.front()]), tails_[splice.tail]);
    return capacities_[splice.kind].safe - trip.trip.peak();
  }

  void update(const RouteChange& route);
  /// Of a route that update() has seen.
  [[nodiscard]] std::int64_t measure(const RouteChange& route, bool& doubtful) const;
  [[nodiscard]] std::int64_t excess(const Splice& splice) const {
    Part head = heads_[splice.head];
    for (const int node : splice.middle) extend(head, splice.kind, node);
    return excess(head, splice.kind, splice.tail);
  }

  [[nodiscard]] const Part& head(int node) const { return heads_[node]; }
  [[gnu::always_inline]] void extend(Part& head, int kind, int node) const {
    head = network_.is_reload(node) ? Part{head.trip.reloaded(), 0, excess(head, kind)}
                                    : joined(head, visits_[node]);
    close_if_empty(head, kind);
  }
  /// Of the whole route, if the vehicle goes on by this tail.
  [[nodiscard]] std::int64_t excess(const Part& head, int kind, int tail) const {
    return excess(joined(head, tails_[tail]), kind);
  }
  /// Of a head by itself.
  [[nodiscard, gnu::always_inline]] std::int64_t excess(const Part& part, int kind) const {
    const bool is_priced = part.priced > network_.kind(kind).capacity;
    const Load over = is_priced ? part.trip.rise : part.trip.peak() - capacities_[kind].most;
    if (over <= 0) return part.excess;
    constexpr double most = 1e12;  // So that the sum over all routes cannot overflow.
    return part.excess + 1 +
           static_cast<std::int64_t>(std::min(most, per_load_ * static_cast<double>(over)));
  }

 private:
  static Part joined(const Part& one, const Part& next) {
    return {one.trip.then(next.trip), one.priced + next.priced, one.excess + next.excess};
  }

  /// Where all loads are shipments, a trip ends whenever the vehicle is empty. If only the fullest
  /// trip of a route counted, all the others could be overloaded as much for nothing.
  [[gnu::always_inline]] void close_if_empty(Part& part, int kind) const {
    if (has_only_shipments_ && part.trip.change == 0) part = {.excess = excess(part, kind)};
  }

  const Network& network_;
  int dimension_;
  bool has_only_shipments_;
  double per_load_;
  std::vector<Bound> capacities_;  ///< By kind.
  std::vector<Part> visits_;
  std::vector<Part> heads_;
  std::vector<Part> tails_;
};

}  // namespace ruta
