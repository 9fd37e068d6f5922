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
  /// On a vehicle of this kind: from `head`, then the stretch from `last` back to `first` unless
  /// one of those is a depot, then from `tail` on. The tail may be of any route.
  Splice reconnection(int kind, int head, int first, int last, int tail);

  /// The splice's penalty. It is prohibitive if a shipment would not be picked up and then
  /// delivered, and may be too low once it reaches `enough`.
  double penalty(const Splice& splice, double enough) {
    return vetted(splice, plan_.penalty(splice, enough), enough);
  }
  /// Likewise, its whole value.
  double value(const Splice& splice, double enough) {
    return vetted(splice, plan_.value(splice, enough), enough);
  }

 private:
  double vetted(const Splice& splice, double price, double enough) {
    const bool in_doubt = price < enough && plan_.network().has_shipments();
    return in_doubt && !keeps_shipments(splice) ? prohibitive_price : price;
  }
  bool keeps_shipments(const Splice& splice);

  Plan& plan_;
  std::vector<int> middle_;
  std::vector<std::int64_t> seen_;  ///< By node: the check in which it was last passed.
  std::int64_t checks_ = 0;
};

}  // namespace ruta
