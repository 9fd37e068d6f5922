#include "ruta/search/fast/plan.hpp"

#include <algorithm>
#include <cassert>

namespace ruta {

int Trip::position_of(int node) const {
  int position = 0;
  while (legs[position].node != node) ++position;
  return position;
}

Route Trip::nodes() const {
  Route nodes(stops());
  for (int position = 0; position < stops(); ++position) nodes[position] = legs[position].node;
  return nodes;
}

Plan::Plan(const Network& network) : network_(network), trip_of_(network.size(), unserved) {}

void Plan::assign(const Routes& routes) {
  commit();
  std::ranges::fill(trip_of_, unserved);
  trips_.assign(routes.size(), Trip{});
  totals_ = {};
  reserve_empty(1);
  for (int trip = 0; trip < std::ssize(routes); ++trip) replace(trip, routes[trip]);
  no_empty_before_ = 0;
}

Routes Plan::routes() const {
  Routes routes;
  for (const Trip& trip : trips_) {
    if (!trip.empty()) routes.push_back(trip.nodes());
  }
  return routes;
}

void Plan::reserve_empty(int count) {
  const int wanted = std::max(slots(), used() + count);
  trips_.resize(wanted);
  saved_.resize(wanted);
  is_touched_.resize(wanted);
}

int Plan::first_empty() {
  if (used() == slots()) reserve_empty(1);
  while (!trips_[no_empty_before_].empty()) ++no_empty_before_;
  return no_empty_before_;
}

Trip& Plan::edit(int trip) {
  if (!is_touched(trip)) {
    is_touched_[trip] = 1;
    touched_.push_back(trip);
    saved_[trip] = trips_[trip];
  }
  trips_[trip].version = ++versions_;
  return trips_[trip];
}

void Plan::lengthen(Trip& trip, Cost change) {
  trip.length += change;
  totals_.length += change;
}

void Plan::remove(int trip, int position, int count, std::vector<int>& removed) {
  Trip& edited = edit(trip);
  const auto first = edited.legs.begin() + position;
  Leg& after = first[count];
  Cost saving = after.cost;
  for (const Leg& leg : std::span(first, count)) {
    saving += leg.cost;
    edited.load -= network_[leg.node].demand;
    trip_of_[leg.node] = unserved;
    removed.push_back(leg.node);
  }
  after.cost = network_.distance(edited.node_before(position), after.node);
  lengthen(edited, after.cost - saving);
  edited.legs.erase(first, first + count);
  if (edited.empty()) {
    --totals_.used;
    no_empty_before_ = std::min(no_empty_before_, trip);
  }
}

void Plan::insert(int node, int trip, int position) {
  Trip& edited = edit(trip);
  if (edited.empty()) ++totals_.used;
  const auto after = edited.legs.begin() + position;
  const Cost arriving = network_.distance(edited.node_before(position), node);
  const Cost leaving = network_.distance(node, after->node);
  lengthen(edited, arriving + leaving - after->cost);
  after->cost = leaving;
  edited.legs.insert(after, {node, arriving});
  edited.load += network_[node].demand;
  trip_of_[node] = trip;
}

void Plan::replace(int trip, std::span<const int> nodes) {
  Trip& edited = edit(trip);
  totals_.used += (nodes.empty() ? 0 : 1) - (edited.empty() ? 0 : 1);
  no_empty_before_ = std::min(no_empty_before_, trip);
  lengthen(edited, -edited.length);
  edited.legs.clear();
  edited.load = 0;
  const auto drive_to = [&](int node) {
    const int here = edited.legs.empty() ? 0 : edited.legs.back().node;
    edited.legs.push_back({node, network_.distance(here, node)});
    lengthen(edited, edited.legs.back().cost);
  };
  for (const int node : nodes) {
    drive_to(node);
    edited.load += network_[node].demand;
    trip_of_[node] = trip;
  }
  drive_to(0);
}

void Plan::set_excess(int trip, Load excess) {
  assert(is_touched(trip));
  totals_.excess += excess - trips_[trip].excess;
  trips_[trip].excess = excess;
}

void Plan::commit() {
  for (const int trip : touched_) {
    assert(trips_[trip].length == network_.length(trips_[trip].nodes()));
    is_touched_[trip] = 0;
  }
  touched_.clear();
  saved_totals_ = totals_;
}

void Plan::undo(std::span<const int> absent) {
  for (const int trip : touched_) {
    std::swap(trips_[trip], saved_[trip]);
    for (const Leg& leg : trips_[trip].legs) trip_of_[leg.node] = trip;
    if (trips_[trip].empty()) no_empty_before_ = std::min(no_empty_before_, trip);
  }
  trip_of_[0] = unserved;
  for (const int node : absent) trip_of_[node] = unserved;
  totals_ = saved_totals_;
  commit();
}

}  // namespace ruta
