#include "ruta/search/fast/strategy/route_selection.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace ruta {
namespace {

constexpr int none_adjacent = -1;

std::vector<int> route_of_each_node(const Routes& routes, int nodes) {
  std::vector<int> route_of(nodes);
  for (int route = 0; route < std::ssize(routes); ++route) {
    for (const int node : routes[route]) route_of[node] = route;
  }
  return route_of;
}

}  // namespace

RouteSelection::RouteSelection(const Network& network, const Routes& receiver, const Routes& donor)
    : network_(network),
      receiver_(receiver),
      donor_(donor),
      in_receiver_(route_of_each_node(receiver, network.size())),
      in_donor_(route_of_each_node(donor, network.size())),
      is_selected_(donor.size()),
      taken_(receiver.size()) {}

bool RouteSelection::grow(int node, int size, Random& random) {
  for (const int route : routes_) is_selected_[route] = 0;
  for (const int loser : losers_) taken_[loser] = 0;
  routes_.clear();
  losers_.clear();
  if (is_shared(donor_[in_donor_[node]])) return false;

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

bool RouteSelection::is_shared(const Route& route) const {
  const int own = in_receiver_[route.front()];
  return receiver_[own].size() == route.size() &&
         std::ranges::all_of(route, [&](int node) { return in_receiver_[node] == own; }) &&
         network_.length(receiver_[own]) <= network_.length(route);
}

/// The donor's route through a node that is left on a route which has lost others.
int RouteSelection::draw_adjacent_route(Random& random) const {
  const auto count = static_cast<int>(losers_.size());
  for (int step = 0, first = random.below(count); step < count; ++step) {
    const int loser = losers_[(first + step) % count];
    if (taken_[loser] == stops(loser)) continue;
    int position = random.below(stops(loser));
    while (has(receiver_[loser][position])) position = (position + 1) % stops(loser);
    return in_donor_[receiver_[loser][position]];
  }
  return none_adjacent;
}

/// A loser's mismatch is the lesser of the nodes that it loses and those that it keeps.
int RouteSelection::added_mismatch(int route) {
  int added = 0;
  for (const int node : donor_[route]) {
    const int loser = in_receiver_[node];
    added += std::clamp(stops(loser) - 2 * taken_[loser]++ - 1, -1, 1);
  }
  for (const int node : donor_[route]) --taken_[in_receiver_[node]];
  return added;
}

void RouteSelection::add(int route) {
  routes_.push_back(route);
  is_selected_[route] = 1;
  for (const int node : donor_[route]) {
    if (const int loser = in_receiver_[node]; taken_[loser]++ == 0) losers_.push_back(loser);
  }
}

std::uint64_t RouteSelection::signature() const {
  std::uint64_t sum = 0;
  for (const int route : routes_) {
    const Route& nodes = donor_[route];
    sum += Random::mix(Random::mix(nodes.size()) + nodes.front() + nodes.back());
  }
  for (const int loser : losers_) {
    sum += Random::mix(Random::mix(network_.length(receiver_[loser])) + taken_[loser]);
  }
  return sum;
}

}  // namespace ruta
