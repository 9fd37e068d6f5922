#include "ruta/search/fast/moves/fleet_moves.hpp"

namespace ruta {
namespace {

/// Reinsertion seldom finds places for more, unless it may leave them out.
constexpr int most_dissolved = 30;

}  // namespace

int FleetMoves::draw_kind(int node) {
  const std::span<const int> kinds = network_.kinds_near(node);
  return kinds[random_.below(static_cast<int>(kinds.size()))];
}

void FleetMoves::change(int node, Ruin& ruin) {
  const double draw = random_.unit();
  if (draw < 0.6 && network_.kinds_near(node).size() > 1) {
    change_kind(node, ruin);
  } else if (draw < 0.8) {
    dissolve(plan_[node].route, ruin);
  } else {
    open_route(node, ruin);
  }
}

void FleetMoves::change_kind(int node, Ruin& ruin) {
  const int route = plan_[node].route;
  const int old = plan_.kind(route);
  if (!is_free(route)) return;
  int kind = old;
  while (kind == old) kind = draw_kind(node);
  if (plan_.has_spare(kind) && random_.below(4) != 0) {
    plan_.set_kind(route, kind);
  } else if (const int other = route_to_trade_with(node); other != no_route) {
    plan_.set_kind(route, plan_.kind(other));
    plan_.set_kind(other, old);
    shed_overload(other,
                  random_.below(2) == 0 ? plan_.vehicle(other).first : plan_.vehicle(other).last,
                  ruin);
    // Its new room is of no use unless something near it is taken out too.
    if (plan_.is_used(other) && plan_.vehicle(other).capacity > plan_.vehicle(route).capacity) {
      const int first = plan_.vehicle(other).first;
      if (network_.is_customer(first)) dissolve(neighbouring_route(first), ruin);
    }
  }
  if (!plan_.is_served(node)) return;
  const bool has_grown = plan_.vehicle(route).capacity > network_.kind(old).capacity;
  if (has_grown && random_.below(3) != 0) dissolve(neighbouring_route(node), ruin);
  if (plan_.is_served(node)) shed_overload(route, node, ruin);
}

/// One of another kind: a neighbour half the time.
int FleetMoves::route_to_trade_with(int node) {
  constexpr int draws = 8;
  const bool near = random_.below(2) == 0;
  for (int draw = 0; draw < draws; ++draw) {
    const int route = near ? neighbouring_route(node) : 1 + random_.below(plan_.slots() - 1);
    if (route == no_route || !plan_.is_used(route) || !is_free(route)) continue;
    if (plan_.kind(route) != plan_.kind(plan_[node].route)) return route;
  }
  return no_route;
}

int FleetMoves::neighbouring_route(int node) {
  const std::span<const int> near = network_.neighbours(node);
  for (std::size_t index = random_.below(8); index < near.size(); ++index) {
    const int route = plan_[near[index]].route;
    if (route != no_route && route != plan_[node].route) return route;
  }
  return no_route;
}

void FleetMoves::dissolve(int route, Ruin& ruin) {
  if (route == no_route) return;
  const int stops = plan_.head(plan_.vehicle(route).last).stops;
  if (stops <= most_dissolved || network_.has_choices())
    cut_out(plan_, plan_.vehicle(route).first, stops, ruin);
}

/// Takes out the nodes around one until the rest fit.
void FleetMoves::shed_overload(int route, int near, Ruin& ruin) {
  for (int shed = 0; plan_.overload(route) > 0 && shed < most_dissolved; ++shed) {
    const Plan::Link link = plan_[near];
    cut_out(plan_, near, 1, ruin);
    const bool forward =
        plan_.is_depot(link.before) || (!plan_.is_depot(link.after) && random_.below(2) == 0);
    near = forward ? link.after : link.before;
    if (plan_.is_depot(near) || !plan_.is_served(near)) return;
  }
}

/// Half the time its old route is dissolved, so that the two share its nodes anew.
void FleetMoves::open_route(int node, Ruin& ruin) {
  const int kind = draw_kind(node);
  if (!plan_.may_open(kind) || network_[node].is_locked || network_[node].partner != 0) return;
  const int old = plan_[node].route;
  ruin.anchors.push_back(plan_.remove(node).before);
  if (plan_.is_used(old) && random_.below(2) == 0) dissolve(old, ruin);
  plan_.insert(node, {plan_.empty_route(kind), kind, kind});
  ruin.anchors.push_back(node);
}

/// The route's value on a vehicle of this kind, but for its penalty.
double FleetMoves::estimate(int route, int kind) {
  const Plan::Vehicle& vehicle = plan_.vehicle(route);
  const Network::Kind& it = network_.kind(kind);
  const Cost length = plan_.length(route) - plan_[vehicle.first].arriving -
                      plan_[vehicle.last].leaving + network_.distance(kind, vehicle.first) +
                      network_.distance(vehicle.last, kind);
  return it.fixed + it.rate * static_cast<double>(length) +
         plan_.priced(0, positive_part(vehicle.load - it.capacity));
}

void FleetMoves::refit_touched() {
  constexpr int most_tried = 8;
  for (const int route : plan_.touched()) {
    if (!plan_.is_used(route) || !is_free(route)) continue;
    const int old = plan_.kind(route);
    int best = old;
    // Its penalty may be the vehicle's fault, so then another is tried even if it is a little
    // dearer.
    double least = estimate(route, old) + plan_.charge(route) * random_.unit() - 1e-6;
    const std::span<const int> kinds = network_.kinds_near(plan_.vehicle(route).first);
    const auto count = static_cast<int>(kinds.size());
    for (int tried = 0, first = random_.below(count); tried < std::min(most_tried, count);
         ++tried) {
      const int kind = kinds[(first + tried) % count];
      if (kind == old || !plan_.has_spare(kind)) continue;
      if (const double value = estimate(route, kind); value < least)
        std::tie(least, best) = std::pair(value, kind);
    }
    if (best == old) continue;
    const double before = plan_.value(route);
    plan_.set_kind(route, best);
    if (plan_.value(route) >= before) plan_.set_kind(route, old);
  }
}

}  // namespace ruta
