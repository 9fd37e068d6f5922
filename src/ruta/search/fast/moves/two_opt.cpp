#include "ruta/search/fast/moves/two_opt.hpp"

#include <utility>

namespace ruta {
namespace {

Place leg_beside(const Plan& plan, int node, bool after) {
  return after ? plan.leg_after(node) : plan.leg_before(node);
}

/// The two legs that a move cuts; on one route, in their order.
std::pair<Place, Place> cut_legs(Plan& plan, TwoOpt move) {
  const Place a = leg_beside(plan, move.node, move.after_node);
  const Place b = leg_beside(plan, move.other, move.after_other);
  const bool swapped =
      a.route == b.route && plan.head(move.node).stops > plan.head(move.other).stops;
  return swapped ? std::pair(b, a) : std::pair(a, b);
}

}  // namespace

double penalty_after(Plan& plan, Splicer& splicer, TwoOpt move, double enough) {
  const auto [a, b] = cut_legs(plan, move);
  if (a.route == b.route) {
    return splicer.penalty(splicer.reversal(a.before, a.after, b.before, b.after), enough);
  }
  const Plan::Vehicle& other = plan.vehicle(b.route);
  const double first =
      splicer.penalty(move.reverses() ? splicer.reversal(a.before, other.first, b.before, 0)
                                      : Splice{a.before, {}, b.after},
                      enough);
  if (first >= enough) return first;
  return first + splicer.penalty(move.reverses() ? splicer.reversal(0, b.after, other.last, a.after)
                                                 : Splice{b.before, {}, a.after},
                                 enough - first);
}

void apply(Plan& plan, TwoOpt move) {
  auto [a, b] = cut_legs(plan, move);
  if (a.route == b.route) {
    plan.reverse(a.after, b.before);
    return;
  }
  if (move.reverses()) {
    plan.reverse(plan.vehicle(b.route).first, plan.vehicle(b.route).last);
    std::swap(b.before, b.after);
  }
  plan.exchange_tails(a, b);
}

}  // namespace ruta
