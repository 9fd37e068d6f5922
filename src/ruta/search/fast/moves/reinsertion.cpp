#include "ruta/search/fast/moves/reinsertion.hpp"

#include "ruta/search/fast/moves/insertion_order.hpp"

namespace ruta {

Reinsertion::Reinsertion(Toolkit& tools)
    : tools_(tools),
      plan_(tools.plan),
      network_(tools.network),
      blinker_(tools.random, network_.size()),
      scanned_(2 * network_.size() + 1) {}

bool Reinsertion::place_all(Ruin& ruin, Reach reach, double allowance) {
  draw_insertion_order(network_, tools_.random, ruin.removed);
  const bool may_give_up = network_.is_metric() && allowance < any_distance;
  double left = may_give_up ? allowance - plan_.rise() : any_distance;
  for (const int node : ruin.removed) {
    if (is_delivery(node)) continue;  // It goes in with its pickup.
    const Insertion insertion = cheapest(node, ruin.anchors, reach, left);
    if (!insertion.found() || insertion.value >= left) return false;
    apply(plan_, node, insertion);
    if (may_give_up) left -= insertion.value;
  }
  return true;
}

void Reinsertion::place_what_fits(Ruin& ruin) {
  draw_insertion_order(network_, tools_.random, ruin.removed);
  for (const int node : ruin.removed) {
    if (is_delivery(node)) continue;
    const Insertion insertion = cheapest_priced(node, ruin.anchors, everywhere, any_distance);
    if (insertion.found()) apply(plan_, node, insertion);
  }
  std::erase_if(ruin.removed, [this](int node) { return plan_[node].route != no_route; });
}

/// The place that distance and overload choose is the best under all limits if it adds no penalty.
Insertion Reinsertion::cheapest(int node, std::span<const int> anchors, Reach reach, double bound) {
  const bool is_tied = network_[node].partner != 0 || network_.next_companion(node) != node;
  if (reach.thorough || (plan_.is_limited() && (is_tied || !network_.is_metric()))) {
    return cheapest_priced(node, anchors, reach, bound);
  }
  const Insertion screened = cheapest_screened(node, anchors, reach);
  if (!plan_.is_limited() || screened.value >= bound) return screened;
  const double before = plan_.penalty(screened.place.route);
  const Splice splice{screened.place.before, {&node, 1}, screened.place.after};
  if (plan_.penalty(splice, unlimited) == before) return screened;
  return cheapest_priced(node, anchors, reach, bound);
}

inline Insertion Reinsertion::cheapest_screened(int node, std::span<const int> anchors,
                                                Reach reach) {
  if (reach.shuns_old_legs) {
    const Plan::Link& old = plan_.former(node);
    const Insertion fresh = screen(node, anchors, reach, [&](const Place& place) {
      // Not &&, which would branch unpredictably.
      return ((place.before != old.before) & (place.before != old.after) &
              (place.after != old.before) & (place.after != old.after)) != 0;
    });
    if (fresh.found()) return fresh;
  }
  const Insertion best = screen(node, anchors, reach, any_place);
  if (!blinker_.blinks()) [[likely]] {
    return best;
  }
  const Insertion second = screen(node, anchors, reach, [&](const Place& place) {
    return place.before != best.place.before || place.after != best.place.after;
  });
  return second.found() ? second : best;
}

template <class Admits>
Insertion Reinsertion::screen(int node, std::span<const int> anchors, Reach reach, Admits admits) {
  InsertionScan<Admits> scan(plan_, tools_.rates, node, admits);
  scan.consider(network_.nearest(node, reach.neighbours));
  scan.consider(anchors);
  const Detour best = scan.cheapest();
  const Load overload = positive_part(plan_.demand(node) - plan_.vehicle(best.place.route).room);
  const double value = best.found() ? plan_.priced(best.length, overload) : any_distance;
  const auto alone = static_cast<double>(network_[node].round_trip);
  if (alone < value && plan_.used() < plan_.fleet()) [[unlikely]] {
    return {alone, {.route = plan_.empty_route()}};
  }
  return {value, best.place};
}

Insertion Reinsertion::cheapest_priced(int node, std::span<const int> anchors, Reach reach,
                                       double bound) {
  constexpr int more = 10;
  constexpr int pd = 10;
  PricedScan scan(plan_, node, bound, &blinker_);
  if (reach.shuns_old_legs) scan.shun(plan_.former(node).before, plan_.former(node).after);
  const std::span<const int> near = network_.nearest(node, reach.neighbours + more);
  scanned_.clear();
  if (const int delivery = network_[node].partner; delivery != 0) {
    scan_routes_of(network_.nearest(node, pd), scan);
    scan_routes_of(network_.nearest(delivery, pd), scan);
    scan_routes_of(anchors, scan);
  } else {
    scan.beside(near);
    scan.beside(anchors);
  }
  for (int other = node; (other = network_.next_companion(other)) != node;) {
    scan_routes_of({&other, 1}, scan);
  }
  const Cost radius = near.empty() ? 0 : network_.distance(node, near.back());
  if (reach.thorough && scan.best().value > static_cast<double>(radius)) {
    for (int route = 1; route < plan_.slots(); ++route) {
      scan_routes_of({&plan_.vehicle(route).first, 1}, scan);
    }
  }
  scan.alone();
  if (scan.best().found() || !reach.shuns_old_legs) return scan.best();
  return cheapest_priced(node, anchors, {reach.neighbours}, bound);
}

void Reinsertion::scan_routes_of(std::span<const int> nodes, PricedScan& scan) {
  for (const int node : nodes) {
    const int route = plan_[node].route;
    if (route == no_route || scanned_.contains(route)) continue;
    scanned_.add(route);
    scan.along(route);
  }
}

}  // namespace ruta
