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

/// Some of the time warp that the move would cause, found without spelling out its routes. A
/// stretch that is turned round is nearly always late within a few stops. A tail is taken to end as
/// it does now, though on another vehicle.
Time early_warp(const Plan& plan, const Timing& timing, Place a, Place b, bool reverses) {
  const Network& network = plan.network();
  const auto joined = [&](int route, int head, int tail) {
    if (plan.is_depot(tail)) return timing.after(head).warp;
    return timing.warp(timing.after(head), network.travel_time(plan.kind(route), head, tail), tail);
  };
  if (!reverses) return joined(a.route, a.before, b.after) + joined(b.route, b.before, a.after);
  Timing::Clock clock = timing.after(a.before);
  int here = a.before;
  int next = b.before;
  for (int left = 4; left > 0 && next != a.before && !plan.is_depot(next); --left) {
    clock = timing.visit(clock, network.travel_time(plan.kind(a.route), here, next), next);
    here = std::exchange(next, plan[next].before);
  }
  return clock.warp;
}

/// The routes that a move makes. Where it stays on one route, the second is not used.
std::array<Splice, 2> splices_of(const Plan& plan, Splicer& splicer, Place a, Place b,
                                 bool reverses) {
  const auto [kind, other_kind] = std::pair(plan.kind(a.route), plan.kind(b.route));
  if (a.route == b.route) return {splicer.reconnection(kind, a.before, a.after, b.before, b.after)};
  if (!reverses) {
    return {splicer.reconnection(kind, a.before, 0, 0, b.after),
            splicer.reconnection(other_kind, b.before, 0, 0, a.after)};
  }
  const Plan::Vehicle& other = plan.vehicle(b.route);
  return {splicer.reconnection(kind, a.before, other.first, b.before, kind),
          splicer.reconnection(other_kind, other_kind, b.after, other.last, a.after)};
}

}  // namespace

double price(Plan& plan, Splicer& splicer, TwoOpt move, double estimate, double enough) {
  const auto [a, b] = cut_legs(plan, move);
  const bool uniform = plan.network().is_uniform();
  double value = estimate - plan.charge(a.route, b.route);
  if (const Timing* timing = plan.evaluator().timing(); timing && (move.reverses() || !uniform)) {
    const auto warp = static_cast<double>(early_warp(plan, *timing, a, b, move.reverses()));
    const double lateness = plan.weights()[Limit::time_warp] * warp;
    if (warp > 0 && value + plan.sunk_cost(a.route, b.route) + lateness >= enough) return enough;
  }
  const auto [first, second] = splices_of(plan, splicer, a, b, move.reverses());
  if (!uniform) {
    value = plan.bare_value(first) + plan.bare_value(second) - plan.value(a.route) -
            (a.route == b.route ? 0 : plan.value(b.route));
  }
  // What the second route is expected to be charged in any case.
  double reserved =
      second.is_unused() ? 0 : std::min(plan.sunk_cost(a.route), plan.sunk_cost(b.route));
  for (const Splice& splice : {first, second}) {
    const double room = enough - value - std::exchange(reserved, 0);
    if (room <= 0 && !plan.evaluator().may_refund()) return enough;
    const double charge = splicer.charge(splice, room);
    if (charge >= room) return std::max(value + charge, enough);
    value += charge;
  }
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
