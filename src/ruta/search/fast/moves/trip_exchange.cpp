#include "ruta/search/fast/moves/trip_exchange.hpp"

namespace ruta {
namespace {

constexpr int most_routes_tried = 24;

/// A route's call at a depot, between two customers or at an end.
struct Cut {
  Place around;    ///< The nodes on either side.
  int reload = 0;  ///< The one between them, or 0.
};

Cut cut_at(const Plan& plan, int route, int call, int customer, bool ends_trip) {
  if (!plan.is_depot(call)) return {{route, plan[call].before, plan[call].after}, call};
  return {ends_trip ? plan.leg_after(customer) : plan.leg_before(customer)};
}

/// At the end of the customer's trip, or at its start.
Cut cut_beside(const Plan& plan, int customer, bool ends_trip) {
  const auto next = [&] { return ends_trip ? plan[customer].after : plan[customer].before; };
  while (plan.network().is_customer(next())) customer = next();
  return cut_at(plan, plan[customer].route, next(), customer, ends_trip);
}

/// Of the head before one cut and the tail after another, with this reload between if both exist.
double joined_value(Plan& plan, Place head, Place tail, int reload, double enough) {
  const bool reloads = !plan.is_depot(head.before) && !plan.is_depot(tail.after);
  return plan.value({plan.kind(head.route), head.before, {&reload, reloads ? 1U : 0U}, tail.after},
                    enough);
}

void apply(Plan& plan, const Cut& one, const Cut& other, int first_reload) {
  for (const int reload : {one.reload, other.reload}) {
    if (reload != 0) plan.remove(reload);
  }
  plan.exchange_tails(one.around, other.around);
  for (const auto& [head, tail] : {std::pair(one.around, other.around), {other.around, one.around}}) {
    if (plan.is_depot(head.before) || plan.is_depot(tail.after)) continue;
    const int reload = plan.spare_reload(first_reload);
    if (reload != 0) plan.insert(reload, {head.route, head.before, tail.after});
  }
}

}  // namespace

void exchange_trips(Toolkit& tools, int node) {
  Plan& plan = tools.plan;
  const Network& network = tools.network;
  const int home = plan[node].route;
  const Network::Kind& kind = network.kind(plan.kind(home));
  if (kind.reloads.empty() || !kind.locked.empty() || network.has_shipments()) return;
  const int reload = kind.reloads[tools.random.below(static_cast<int>(kind.reloads.size()))];
  const Cut cut = cut_beside(plan, node, tools.random.below(2) == 0);
  const double homes_value = plan.value(home);
  Cut best;
  double least = 1;
  const auto consider = [&](const Cut& other) {
    const auto is_same_end = [&](int Place::*end) {
      return plan.is_depot(cut.around.*end) && plan.is_depot(other.around.*end);
    };
    if (is_same_end(&Place::before) || is_same_end(&Place::after)) return;
    double value = tools.random.unit() - homes_value - plan.value(other.around.route);
    value += joined_value(plan, cut.around, other.around, reload, least - value);
    if (value < least) value += joined_value(plan, other.around, cut.around, reload, least - value);
    if (value < least) std::tie(least, best) = std::pair(value, other);
  };
  const int routes = plan.slots() - 1;
  const int first = tools.random.below(routes);
  for (int tried = 0; tried < std::min(routes, most_routes_tried); ++tried) {
    const int route = 1 + (first + tried) % routes;
    if (route == home || !plan.is_used(route) || plan.kind(route) != plan.kind(home)) continue;
    consider({plan.leg_before(plan.vehicle(route).first)});
    for (int start = plan.vehicle(route).first; network.is_customer(start);) {
      const Cut other = cut_beside(plan, start, true);
      consider(other);
      start = other.around.after;
    }
  }
  if (best.around.route != no_route) apply(plan, cut, best, reload);
}

}  // namespace ruta
