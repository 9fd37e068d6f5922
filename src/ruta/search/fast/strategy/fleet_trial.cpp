#include "ruta/search/fast/strategy/fleet_trial.hpp"

#include <algorithm>
#include <cmath>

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
  is_over_ = !has_paid || progress > last_start || !dissolve();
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

bool FleetTrial::dissolve() {
  const int route = plan_.used() > fewest_routes_ ? least_useful_route() : no_route;
  if (route == no_route || !others_have_time_for(route)) return false;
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
  return true;
}

}  // namespace ruta
