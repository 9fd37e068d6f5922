#include "ruta/search/fast/strategy/fleet_trial.hpp"

#include <algorithm>
#include <cmath>
#include "ruta/problem/journey.hpp"
#include "ruta/search/fast/strategy/evening.hpp"

namespace ruta {
namespace {

/// Its paid breaks included.
double cost_of_use(const Network& network, int kind) {
  double cost = network.kind(kind).fixed;
  for (const Break& pause : *network.instance().fleet().kinds()[kind].terms.breaks)
    cost += network.wage(kind) * network.time_unit().scale() * pause.duration;
  return cost;
}

}  // namespace

double stops_for_money(const Network& network, int kind, int stops) {
  const double cost = cost_of_use(network, kind);
  return cost > 0 && network.kind(kind).locked.empty() ? stops / cost : unlimited;
}

bool is_vehicle_dear(const Network& network, const Candidate& solution) {
  constexpr double least_share = 0.02;
  return std::ranges::any_of(solution.routes, [&](const VehicleRoute& route) {
    return cost_of_use(network, route.kind) > least_share * std::abs(solution.rank.cost);
  });
}

FleetTrial::FleetTrial(Workspace& space, PenaltyControl& control, int fewest_routes)
    : space_(space),
      plan_(space.plan),
      control_(control),
      fleet_(plan_.fleet()),
      fewest_routes_(fewest_routes) {}

void FleetTrial::advance(double progress) {
  constexpr double settling = 0.04;
  constexpr double last_start = 0.4;
  // Until then high weights could reopen a route that the plan has shown it can do without.
  constexpr double release = 0.8;
  if (progress > release) plan_.set_fleet(fleet_);
  if (fallback_) return judge(progress, *fallback_);
  const bool has_settled = progress > began_ + (plan_.is_feasible() ? 1 : 2) * settling;
  if (is_over_ || !has_settled) return;
  const bool has_paid = plan_.value() < value_before_;
  if (!has_paid) plan_.set_fleet(fleet_);
  value_before_ = plan_.value();
  is_over_ = !has_paid || progress > last_start || !(add_route() || dissolve());
  began_ = progress;
}

/// One that has a chance loses much of its violation at once, and then more and more.
void FleetTrial::judge(double progress, const Fallback& fallback) {
  constexpr double last_end = 0.65;
  constexpr double half_life = 0.07;
  least_violation_ =
      std::min(least_violation_, penalty_of(plan_.excess(), fallback.control.weights()));
  const double allowed = 2 * first_violation_ * std::exp2(-(progress - began_) / half_life);
  if (least_violation_ > 0 && progress < last_end && least_violation_ < allowed) return;
  if (least_violation_ > 0) {
    plan_.assign(fallback.routes, fallback.fleet);
    control_ = fallback.control;
    lost_ = progress - began_;
    is_over_ = true;
  }
  fallback_.reset();
  began_ = progress;
}

/// The one with the fewest stops for its cost; no_route if none costs anything.
int FleetTrial::least_useful_route() const {
  std::pair<double, int> least{unlimited, no_route};
  for (int route = 1; route < plan_.slots(); ++route) {
    if (!plan_.is_used(route)) continue;
    const int stops = plan_.head(plan_.vehicle(route).last).stops;
    least = std::min(least, {stops_for_money(space_.network, plan_.kind(route), stops), route});
  }
  return least.second;
}

/// Even if the driving could be cut by a fifth. A hopeless trial makes very slow shakes.
bool FleetTrial::others_have_time_for(int route) const {
  const Network& network = space_.network;
  double spare = 0;
  for (int other = 1; other < plan_.slots(); ++other) {
    if (!plan_.is_used(other)) continue;
    const int kind = plan_.kind(other);
    const Vehicle& terms = network.instance().fleet().kinds()[kind].terms;
    const double hours =
        std::min(terms.max_duration.value_or(unlimited), terms.shift.closes - terms.shift.opens);
    if (other != route) spare += hours * network.time_unit().scale();
    for (const int node : plan_.nodes(other)) {
      spare -= static_cast<double>(network[node].service) +
               0.8 * static_cast<double>(network.travel_time(kind, plan_[node].before, node));
    }
  }
  return spare >= 0;
}

/// In money, of one more route of this kind or one fewer, if the work is then shared evenly. It
/// counts the vehicle, overtime and balance.
double FleetTrial::likely_change(int kind, int routes_added) const {
  const Network& network = space_.network;
  const Instance& instance = network.instance();
  const Vehicle& terms = instance.fleet().kinds()[kind].terms;
  if (!terms.overtime_after && !network.has(Feature::balance)) return routes_added;
  double hours = 0;
  for (const VehicleRoute& route : network.to_stops(plan_.routes()))
    hours += Journey(instance, route, route.kind).duration();

  const auto cost_with = [&](double routes) {
    return routes * (cost_of_use(network, kind) / network.rates().per_money +
                     pay_for(terms, hours / routes)) +
           cost_if_even(plan_, routes);
  };
  return cost_with(plan_.used() + routes_added) - cost_with(plan_.used());
}

/// A new route pays only once it has relieved several others, which no shake can foresee. It gets
/// the end of the route that has the most to save.
bool FleetTrial::add_route() {
  const Network& network = space_.network;
  if (has_dissolved_ || !network.features().has_any({Feature::overtime, Feature::balance}))
    return false;
  std::pair<double, int> dearest{0, no_route};
  for (int route = 1; route < plan_.slots(); ++route) {
    if (!plan_.is_used(route) || !network.kind(plan_.kind(route)).locked.empty()) continue;
    dearest = std::max(dearest, {plan_.charge(route) - plan_.sunk_cost(route), route});
  }
  const int route = dearest.second;
  if (route == no_route) return false;
  const int own = plan_.kind(route);
  const std::span<const int> kinds = network.kinds_near(plan_.vehicle(route).last);
  const auto spare = std::ranges::find_if(kinds, [this](int kind) { return plan_.may_open(kind); });
  if (!plan_.may_open(own) && spare == kinds.end()) return false;
  const int kind = plan_.may_open(own) ? own : *spare;
  if (likely_change(kind, 1) >= 0) return false;
  const Route nodes = plan_.nodes(route);
  // Shipments go with their pickups, and the new route keeps the old one's order.
  Route moved;
  for (const int node : std::span(nodes).last(nodes.size() / 3)) {
    const bool is_tied =
        network.is_delivery(node) && std::ranges::count(moved, network[node].partner) == 0;
    if (!is_tied && network.is_customer(node)) moved.push_back(node);
  }
  if (moved.empty() ||
      std::ranges::any_of(moved, [&](int node) { return network.is_barred(kind, node); }))
    return false;
  for (const int node : moved) plan_.remove(node);
  for (Place end{plan_.empty_route(kind), kind, kind}; const int node : moved) {
    plan_.insert(node, end);
    end.before = node;
  }
  if (network.has_reloads()) remove_idle_reloads(plan_);
  plan_.commit();
  return has_added_ = true;
}

bool FleetTrial::dissolve() {
  const int route = plan_.used() > fewest_routes_ ? least_useful_route() : no_route;
  if (route == no_route || has_added_ || !others_have_time_for(route) ||
      likely_change(plan_.kind(route), -1) > 0)
    return false;
  Fallback fallback{plan_.routes(), plan_.fleet(), control_};
  Ruin ruin;
  cut_out(plan_, plan_.vehicle(route).first, most_stops, ruin);
  plan_.set_fleet(plan_.used());
  if (!space_.reinsertion.place_all(ruin, Reinsertion::everywhere, any_distance)) {
    plan_.undo();
    plan_.set_fleet(fallback.fleet);
    return false;
  }
  plan_.commit();
  first_violation_ = least_violation_ = penalty_of(plan_.excess(), control_.weights());
  fallback_ = std::move(fallback);
  return has_dissolved_ = true;
}

}  // namespace ruta
