#pragma once

#include <vector>

#include "ruta/search/fast/plan/plan.hpp"

namespace ruta {

/// Spells out the routes that moves would make, for the evaluator to price. The last two
/// splices are valid.
class Splicer {
 public:
  explicit Splicer(Plan& plan)
      : plan_(plan), middles_(2UL * plan.network().size()), seen_(plan.network().size()) {}

  /// The route of `gap`, which a node leaves, with `node` at `place`. The one that leaves may be
  /// lifted, and may be `node` itself.
  Splice exchange(Place gap, int node, Place place);
  /// On a vehicle of this kind: from `head`, then the stretch from `last` back to `first` unless
  /// one of those is a depot, then from `tail` on. The tail may be of any route.
  Splice reconnection(int kind, int head, int first, int last, int tail);

  /// The splice's charge. It is prohibitive if a shipment would not be picked up and then
  /// delivered, and may be too low once it reaches `enough`.
  double charge(const Splice& splice, double enough) {
    const double charge = plan_.charge(splice, enough);
    const bool in_doubt = charge < enough && plan_.network().has_shipments();
    return in_doubt && !keeps_shipments(splice) ? std::max(prohibitive, enough) : charge;
  }

 private:
  int* next_middle();
  bool keeps_shipments(const Splice& splice);

  Plan& plan_;
  std::vector<int> middles_;
  std::size_t turn_ = 0;
  std::vector<std::int64_t> seen_;  ///< By node: the check in which it was last passed.
  std::int64_t checks_ = 0;
};

}  // namespace ruta
