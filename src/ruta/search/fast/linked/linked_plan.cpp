#include "ruta/search/fast/linked/linked_plan.hpp"

#include <cassert>
#include <utility>

namespace ruta {

LinkedPlan::LinkedPlan(const Network& network, const Routes& routes, int fleet)
    : network_(network),
      capacity_(network.capacity()),
      fleet_(fleet),
      links_(network.size()),
      saved_links_(network.size()),
      heads_(network.size()),
      edited_nodes_(network.size()),
      edited_trips_(network.size() + 1) {
  for (int node = 0; node < network.size(); ++node) demands_.push_back(network[node].demand);
  vehicles_ = saved_vehicles_ = {{.toll = out_of_reach}};
  for (const Route& route : routes) {
    const int trip = add_slot();
    for (const int node : route) insert(node, {trip, vehicles_[trip].last, 0});
  }
  commit();
}

int LinkedPlan::add_slot() {
  vehicles_.push_back({.room = capacity_});
  saved_vehicles_.push_back(vehicles_.back());
  return slots() - 1;
}

int LinkedPlan::empty_trip() {
  for (int trip = slots() - 1; trip != nowhere; --trip) {
    if (vehicles_[trip].first == 0) return trip;
  }
  return add_slot();
}

Route LinkedPlan::nodes(int trip) const {
  Route nodes;
  if (trip == nowhere) return nodes;
  for (int node = vehicles_[trip].first; node != 0; node = links_[node].after) {
    nodes.push_back(node);
  }
  return nodes;
}

/// The depot's link and nowhere's ends take the writes meant for no one, which saves branches.
inline void LinkedPlan::join(int trip, int from, int to) {
  const std::int32_t distance = network_.tabulated(from, to);
  links_[from].after = static_cast<std::int16_t>(to);
  links_[from].leaving = distance;
  links_[to].before = static_cast<std::int16_t>(from);
  links_[to].arriving = distance;
  vehicles_[trip & -static_cast<int>(from == 0)].first = to;
  vehicles_[trip & -static_cast<int>(to == 0)].last = from;
  totals_.length += distance;
  edited_nodes_.add(from);
  edited_nodes_.add(to);
}

/// Ends every edit of a trip.
inline void LinkedPlan::add_load(int trip, Load change) {
  Vehicle& vehicle = vehicles_[trip];
  totals_.excess += overload(vehicle.load + change) - overload(vehicle.load);
  vehicle.load += change;
  vehicle.room = positive_part(capacity_ - vehicle.load);
  vehicle.version = ++versions_;
  edited_trips_.add(trip);
}

inline LinkedPlan::Place LinkedPlan::close_gap(Place gap, Load load) {
  join(gap.trip, gap.before, gap.after);
  add_load(gap.trip, -load);
  totals_.used -= static_cast<int>((gap.before | gap.after) == 0);
  return gap;
}

LinkedPlan::Place LinkedPlan::remove(int first, int count, std::vector<int>& removed) {
  const Link start = links_[first];
  Load load = 0;
  int node = first;
  totals_.length -= start.arriving;
  for (; count > 0 && node != 0; --count, node = links_[node].after) {
    totals_.length -= links_[node].leaving;
    load += demands_[node];
    links_[node].trip = nowhere;
    edited_nodes_.add(node);
    removed.push_back(node);
  }
  return close_gap({start.trip, start.before, node}, load);
}

void LinkedPlan::remove(int node) {
  Link& link = links_[node];
  totals_.length -= Cost{link.arriving} + link.leaving;
  edited_nodes_.add(node);
  close_gap({std::exchange(link.trip, nowhere), link.before, link.after}, demands_[node]);
}

void LinkedPlan::insert(int node, Place place) {
  totals_.length -= network_.tabulated(place.before, place.after);
  totals_.used += static_cast<int>((place.before | place.after) == 0);
  links_[node].trip = place.trip;
  join(place.trip, place.before, node);
  join(place.trip, node, place.after);
  add_load(place.trip, demands_[node]);
}

void LinkedPlan::reverse(int first, int last) {
  const Place around{links_[first].trip, links_[first].before, links_[last].after};
  totals_.length -= Cost{links_[first].arriving} + links_[last].leaving;
  for (int node = first; node != around.after; node = links_[node].before) {
    Link& link = links_[node];
    std::swap(link.before, link.after);
    std::swap(link.arriving, link.leaving);
    edited_nodes_.add(node);
  }
  join(around.trip, around.before, last);
  join(around.trip, first, around.after);
  add_load(around.trip, 0);
}

/// Gives the nodes from `first` on to another trip, and returns their load.
Load LinkedPlan::hand_over(int first, int trip) {
  Load load = 0;
  for (int node = first; node != 0; node = links_[node].after) {
    links_[node].trip = trip;
    load += demands_[node];
    edited_nodes_.add(node);
  }
  return load;
}

void LinkedPlan::exchange_tails(Place a, Place b) {
  const auto in_use = [](int from, int to) { return static_cast<int>((from | to) != 0); };
  totals_.used += in_use(a.before, b.after) + in_use(b.before, a.after) -
                  in_use(a.before, a.after) - in_use(b.before, b.after);
  totals_.length -=
      Cost{network_.tabulated(a.before, a.after)} + network_.tabulated(b.before, b.after);
  const Load gained = hand_over(b.after, a.trip) - hand_over(a.after, b.trip);
  std::swap(vehicles_[a.trip].last, vehicles_[b.trip].last);
  join(a.trip, a.before, b.after);
  join(b.trip, b.before, a.after);
  add_load(a.trip, gained);
  add_load(b.trip, -gained);
}

void LinkedPlan::measure(int trip) {
  Head head{.version = version(trip)};
  for (int node = vehicles_[trip].first; node != 0; node = links_[node].after) {
    head.load += demands_[node];
    ++head.stops;
    heads_[node] = head;
  }
}

bool LinkedPlan::is_consistent(int trip) const {
  Load load = 0;
  int last = 0;
  for (const int node : nodes(trip)) {
    const Link& link = links_[node];
    if (link.trip != trip || link.before != last) return false;
    if (link.arriving != network_.distance(last, node)) return false;
    if (link.leaving != network_.distance(node, link.after)) return false;
    load += demands_[node];
    last = node;
  }
  return last == vehicles_[trip].last && load == vehicles_[trip].load;
}

void LinkedPlan::commit() {
  for (const int node : edited_nodes()) saved_links_[node] = links_[node];
  for (const int trip : touched()) {
    assert(is_consistent(trip));
    saved_vehicles_[trip] = vehicles_[trip];
  }
  edited_nodes_.clear();
  edited_trips_.clear();
  saved_totals_ = totals_;
}

void LinkedPlan::undo() {
  for (const int node : edited_nodes()) links_[node] = saved_links_[node];
  for (const int trip : touched()) vehicles_[trip] = saved_vehicles_[trip];
  edited_nodes_.clear();
  edited_trips_.clear();
  totals_ = saved_totals_;
}

}  // namespace ruta
