#include "ruta/search/fast/parameters.hpp"

namespace ruta {
namespace {

/// Changing vehicles pays most where their costs differ.
double fleet_share_of(const Network& network) {
  for (int kind = 0; kind < network.kinds(); ++kind) {
    const Network::Kind& it = network.kind(kind);
    if (it.fixed > 0 || it.rate != network.kind(0).rate) return 0.15;
  }
  if (network.has(Feature::service_costs)) return 0.15;
  if (network.kinds() > 1) return network.has(Feature::skills) ? 0.12 : 0.03;
  return network.has_choices() ? 0.02 : 0;
}

/// Whether the typical order may be split, and is a good part of a vehicle's load.
bool has_bulky_orders(const Network& network) {
  double demand = 0;
  for (int index = 0; index < network.customer_count(); ++index) {
    const int node = network.customer(index);
    if (network.may_split(node)) demand += static_cast<double>(network[node].demand);
  }
  const auto capacity = static_cast<double>(network.load_unit().largest_capacity());
  return demand > 0.2 * capacity * network.customer_count();
}

}  // namespace

Parameters::Parameters(const Network& network) : fleet_share(fleet_share_of(network)) {
  // Where windows meet a choice of vehicle, of trip or of whom to serve, one slow cooling gains
  // more than several quick ones. Moving a stop to another vehicle's day takes more heat than a
  // detour, and most where few vehicles may serve it.
  const bool is_rich = network.has(Feature::windows) &&
                       (network.kinds() > 1 || network.has_reloads() || network.has_choices());
  if (is_rich) {
    heat = network.has_reloads() ? 1.5 : (network.has(Feature::skills) ? 5 : 2.5);
    size_factor = network.has_reloads() ? 10 : 60;
    members_share = network.has(Feature::skills) ? 0.44 : 0.55;
    // Such a plan freezes sooner, and its offspring do the rest.
    if (network.has_reloads()) members_cold = 0.15;
    if (network.has(Feature::skills)) {
      members_cold = 0.2;
      share_tolerated = 0.4;
    }
    most_breadth = 1;
  }
  // Where most of a descent's moves are ruled out, and only after pricing, it is worth less time.
  const bool times_shifts = network.time_unit().times_whole_shifts();
  if (is_rich || network.has_backhauls()) descent_share = 0.15;
  if (network.has(Feature::wages) && is_rich) descent_share = 0.08;
  if (network.has_shipments()) {
    descent_share = 0.06;
    moves_per_node = 1;
  }
  // Most of a descent's moves would have to be walked, and breaks make a walk slow.
  if (network.instance().is_walked() &&
      network.features().has_any({Feature::breaks, Feature::rests}))
    descent_share = 0.04;
  // Where distance is a poor guide, the best plan may be far from any greedy one.
  is_erratic = !network.is_metric() && network.customer_count() < 30;
  // A trip is shorter than a route, and one that is emptied is seldom built again. No two trips of
  // one route could trade stops if it were ruined in only one place.
  if (network.has_shipments() || network.has_reloads()) {
    trip_share = 0.15;
    same_route_share = 0.75;
    removal_scale = network.has_reloads() ? 0.7 : 0.65;
  }
  // A longest ride leaves a shipment few places, so room is made only by moving several at once.
  if (network.has(Feature::rides)) {
    trip_share = 0.04;
    same_route_share = 0.4;
    removal_scale = 1.1;
    heat = std::max(heat, 2.0);
    size_factor = std::min(size_factor, 40.0);
  }
  // A bulky order takes its other parts with it, and splitting does what an overload would.
  if (network.has_splits() && has_bulky_orders(network)) {
    top_up_share = 0.25;
    removal_scale = 0.3;
    descent_share *= 1.8;
    least_feasible_share = 0.4;
    most_feasible_share = 0.8;
  }
  if (network.has(Feature::balance)) split_factor = 4;
  screens_descents = times_shifts && !network.has_shipments();
  if (times_shifts) shakes_between_looks = 4;
  if (!network.has_quick_distances() || network.has_shipments()) shakes_between_looks = 1;
}

}  // namespace ruta
