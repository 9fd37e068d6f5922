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

double price(Plan& plan, Splicer& splicer, TwoOpt move, double estimate, double enough) {
  const auto [a, b] = cut_legs(plan, move);
  const auto [kind, other_kind] = std::pair(plan.kind(a.route), plan.kind(b.route));
  const bool uniform = plan.network().is_uniform();
  double value = uniform ? estimate - plan.penalty(a.route, b.route)
                         : -plan.value(a.route) - (a.route == b.route ? 0 : plan.value(b.route));
  const auto add = [&](const Splice& splice) {
    value +=
        uniform ? splicer.penalty(splice, enough - value) : splicer.value(splice, enough - value);
  };
  if (a.route == b.route) {
    add(splicer.reconnection(kind, a.before, a.after, b.before, b.after));
    return value;
  }
  const Plan::Vehicle& other = plan.vehicle(b.route);
  const bool reverses = move.reverses();
  add(reverses ? splicer.reconnection(kind, a.before, other.first, b.before, kind)
               : splicer.reconnection(kind, a.before, 0, 0, b.after));
  if (value >= enough) return value;
  add(reverses ? splicer.reconnection(other_kind, other_kind, b.after, other.last, a.after)
               : splicer.reconnection(other_kind, b.before, 0, 0, a.after));
  return value;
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
