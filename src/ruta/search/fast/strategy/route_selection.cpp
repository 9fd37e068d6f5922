#include "ruta/search/fast/strategy/route_selection.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace ruta {
namespace {

constexpr int none_adjacent = -1;

constexpr int on_none = -1;

/// Reloads are alike, and so are on no route in particular.
std::vector<int> route_of_each_node(const VehicleRoutes& routes, const Network& network) {
  std::vector<int> route_of(network.size(), on_none);
  for (int route = 0; route < std::ssize(routes); ++route) {
    for (const int node : routes[route]) route_of[node] = network.is_reload(node) ? on_none : route;
  }
  return route_of;
}

}  // namespace

RouteSelection::RouteSelection(const Network& network, const VehicleRoutes& receiver,
                               const VehicleRoutes& donor)
    : network_(network),
      receiver_(receiver),
      donor_(donor),
      in_receiver_(route_of_each_node(receiver, network)),
      in_donor_(route_of_each_node(donor, network)),
      is_selected_(donor.size()),
      taken_(receiver.size()) {
  // Where the receiver serves another member of a group, that is the node which it would lose.
  for (int node = 0; network.has_choices() && node < network.size(); ++node) {
    for (int other = node; (other = network.next_alternative(other)) != node;) {
      in_receiver_[node] = std::max(in_receiver_[node], in_receiver_[other]);
      in_donor_[node] = std::max(in_donor_[node], in_donor_[other]);
    }
  }
  for (int node = 0; network.has_choices() && node < network.size(); ++node) {
    // A shipment's delivery goes where its pickup does.
    if (network.is_delivery(node)) in_donor_[node] = in_donor_[network[node].partner];
  }
}

bool RouteSelection::grow(int node, int size, Random& random) {
  for (const int route : routes_) is_selected_[route] = 0;
  for (const int loser : losers_) taken_[loser] = 0;
  routes_.clear();
  losers_.clear();
  if (in_donor_[node] == on_none || is_shared(donor_[in_donor_[node]])) return false;

  constexpr int draws = 6;
  for (int next = in_donor_[node]; next != none_adjacent;) {
    add(next);
    next = none_adjacent;
    int least = std::numeric_limits<int>::max();
    for (int draw = 0; draw < draws && std::ssize(routes_) < size; ++draw) {
      const int route = draw_adjacent_route(random);
      const int mismatch = route == none_adjacent ? least : added_mismatch(route);
      if (mismatch < least) std::tie(least, next) = std::pair(mismatch, route);
    }
  }
  return true;
}

bool RouteSelection::is_shared(const VehicleRoute& route) const {
  const int own = in_receiver_[route.front()];
  return own != on_none && receiver_[own].size() == route.size() &&
         receiver_[own].kind == route.kind &&
         std::ranges::all_of(
             route,
             [&](int node) { return in_receiver_[node] == own || network_.is_reload(node); }) &&
         network_.length(receiver_[own]) <= network_.length(route);
}

/// The donor's route through a node that is left on a route which has lost others.
int RouteSelection::draw_adjacent_route(Random& random) const {
  const auto count = static_cast<int>(losers_.size());
  for (int step = 0, first = random.below(count); step < count; ++step) {
    const int loser = losers_[(first + step) % count];
    if (taken_[loser] == stops(loser)) continue;
    for (int left = stops(loser), position = random.below(left); left > 0; --left) {
      const int route = in_donor_[receiver_[loser][position]];
      if (route != on_none && is_selected_[route] == 0) return route;
      position = position + 1 < stops(loser) ? position + 1 : 0;
    }
  }
  return none_adjacent;
}

/// A loser's mismatch is the lesser of the nodes that it loses and those that it keeps.
int RouteSelection::added_mismatch(int route) {
  int added = 0;
  for (const int node : donor_[route]) {
    const int loser = in_receiver_[node];
    if (loser != on_none) added += std::clamp(stops(loser) - 2 * taken_[loser]++ - 1, -1, 1);
  }
  for (const int node : donor_[route]) {
    if (in_receiver_[node] != on_none) --taken_[in_receiver_[node]];
  }
  return added;
}

void RouteSelection::add(int route) {
  routes_.push_back(route);
  is_selected_[route] = 1;
  for (const int node : donor_[route]) {
    if (const int loser = in_receiver_[node]; loser != on_none && taken_[loser]++ == 0)
      losers_.push_back(loser);
  }
}

std::uint64_t RouteSelection::signature() const {
  std::uint64_t sum = 0;
  for (const int route : routes_) {
    const VehicleRoute& nodes = donor_[route];
    sum += mix_bits(mix_bits(nodes.size() + 1000 * nodes.kind) + nodes.front() + nodes.back());
  }
  for (const int loser : losers_) {
    sum += mix_bits(mix_bits(network_.length(receiver_[loser])) + taken_[loser]);
  }
  return sum;
}

}  // namespace ruta
