#include "ruta/search/fast/scion.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace ruta {
namespace {

constexpr int no_route = -1;

}  // namespace

Scion::Scion(const Network& network, const Plan& stock, const Routes& donor)
    : network_(network),
      stock_(stock),
      donor_(donor),
      route_of_(network.size()),
      has_route_(donor.size()),
      taken_(stock.slots()) {
  for (int route = 0; route < std::ssize(donor); ++route) {
    for (const int node : donor[route]) route_of_[node] = route;
  }
}

bool Scion::grow(int node, int size, Random& random) {
  for (const int route : routes_) has_route_[route] = 0;
  for (const int trip : trips_) taken_[trip] = 0;
  routes_.clear();
  trips_.clear();
  if (is_shared(donor_[route_of_[node]])) return false;

  constexpr int draws = 6;
  for (int next = route_of_[node]; next != no_route;) {
    add(next);
    next = no_route;
    int least = std::numeric_limits<int>::max();
    for (int draw = 0; draw < draws && std::ssize(routes_) < size; ++draw) {
      const int route = draw_adjacent_route(random);
      const int mismatch = route == no_route ? least : added_mismatch(route);
      if (mismatch < least) std::tie(least, next) = std::pair(mismatch, route);
    }
  }
  return true;
}

bool Scion::is_shared(const Route& route) const {
  const int trip = stock_.trip_of(route.front());
  return stock_[trip].stops() == std::ssize(route) &&
         std::ranges::all_of(route, [&](int node) { return stock_.trip_of(node) == trip; }) &&
         stock_[trip].length <= network_.length(route);
}

/// The donor's route through a node that is left on a trip which has lost others.
int Scion::draw_adjacent_route(Random& random) const {
  const auto count = static_cast<int>(trips_.size());
  for (int step = 0, first = random.below(count); step < count; ++step) {
    const int index = trips_[(first + step) % count];
    const Trip& trip = stock_[index];
    if (taken_[index] == trip.stops()) continue;
    int position = random.below(trip.stops());
    while (has(trip.legs[position].node)) position = (position + 1) % trip.stops();
    return route_of_[trip.legs[position].node];
  }
  return no_route;
}

/// A trip's mismatch is the lesser of the nodes that it loses and those that it keeps.
int Scion::added_mismatch(int route) {
  int added = 0;
  for (const int node : donor_[route]) {
    const int trip = stock_.trip_of(node);
    added += std::clamp(stock_[trip].stops() - 2 * taken_[trip]++ - 1, -1, 1);
  }
  for (const int node : donor_[route]) --taken_[stock_.trip_of(node)];
  return added;
}

void Scion::add(int route) {
  routes_.push_back(route);
  has_route_[route] = 1;
  for (const int node : donor_[route]) {
    if (const int trip = stock_.trip_of(node); taken_[trip]++ == 0) trips_.push_back(trip);
  }
}

std::uint64_t Scion::signature() const {
  std::uint64_t sum = 0;
  for (const int route : routes_) {
    const Route& nodes = donor_[route];
    sum += Random::mix(Random::mix(nodes.size()) + nodes.front() + nodes.back());
  }
  for (const int trip : trips_) sum += Random::mix(Random::mix(stock_[trip].length) + taken_[trip]);
  return sum;
}

}  // namespace ruta
