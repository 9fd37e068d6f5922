#pragma once

#include <vector>

#include "ruta/search/fast/plan/plan.hpp"

namespace ruta {

/// Spells out the routes that moves would make, for the plan's limits to price. A splice is valid
/// until the next is made.
class Splicer {
 public:
  explicit Splicer(Plan& plan)
      : plan_(plan), middle_(plan.network().size()), seen_(plan.network().size()) {}

  /// The route of `gap`, which a node leaves, with `node` at `place`. The one that leaves may be
  /// lifted, and may be `node` itself.
  Splice exchange(Place gap, int node, Place place);
  /// From `head`, then the stretch from `last` back to `first`, then `tail`. With `last` 0 the
  /// stretch is empty.
  Splice reversal(int head, int first, int last, int tail);

  /// The splice's penalty. It is prohibitive if a shipment would not be picked up and then
  /// delivered, and may be too low once it reaches `enough`.
  double penalty(const Splice& splice, double enough) {
    const double penalty = plan_.penalty(splice, enough);
    const bool in_doubt = penalty < enough && plan_.network().has_shipments();
    return in_doubt && !keeps_shipments(splice) ? prohibitive_price : penalty;
  }

 private:
  bool keeps_shipments(const Splice& splice);

  Plan& plan_;
  std::vector<int> middle_;
  std::vector<std::int64_t> seen_;  ///< By node: the check in which it was last passed.
  std::int64_t checks_ = 0;
};

}  // namespace ruta
