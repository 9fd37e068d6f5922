#include "ruta/evaluation/resources/punctuality.hpp"

#include <utility>

#include "ruta/problem/walk/day.hpp"

namespace ruta {

Punctuality::Punctuality(const Network& network)
    : network_(network),
      traffic_(network.instance().problem()),
      has_matrices_(!network.instance().problem().travel_times_from.empty()),
      are_matrices_for_all_(!network.features().has_any(
          {Feature::own_speeds, Feature::profiles, Feature::closed_legs})),
      scale_(network.time_unit().scale()),
      per_time_(1 / scale_ / network.instance().least_congestion()),
      nodes_(network.size()) {
  const Instance& instance = network.instance();
  const double per_money = network.rates().per_money;
  // The network's drives are rounded up, and traffic may multiply that.
  const double slack = 4 * static_cast<double>(network.time_unit().slack()) / scale_;
  for (int kind = 0; kind < network.kinds(); ++kind) {
    const Day::Call start = Day::Call::start(instance, kind);
    nodes_[kind].head = {start.opens + start.service};
    nodes_[kind].tail.latest = instance.fleet().kinds()[kind].terms.shift.closes + slack;
    if (const History* past = instance.history(kind))
      nodes_[kind].head = {static_cast<double>(past->times.back().departure),
                           {per_money * past->late_cost}};
  }
  for (int node = network.kinds(); node < network.size(); ++node) {
    const int stop = network[node].stop;
    const Stop& it = instance.problem().stops[stop];
    const double rate = per_money * instance.late_cost(stop);
    const double deadline = instance.deadline(stop) + slack;
    const bool is_priced = rate > 0 && deadline > last_closing(it) + slack;
    nodes_[node] = {network.hours(stop).opens, is_priced ? last_closing(it) + slack : deadline,
                    deadline, is_priced ? rate : 0, it.service};
  }
}

Drive Punctuality::drive_by_matrices(int kind, int from, int to) const {
  const auto [origin, goal] = std::pair(network_[from].stop, network_.stop_reached(to));
  if (!are_matrices_for_all_ || origin == anywhere || goal == anywhere)
    return Drive::of(network_.instance(), kind, origin, goal);
  return {.cell = origin * network_.instance().problem().stops.size() + goal};
}

void Punctuality::update(const RouteChange& route) {
  const int kind = route.kind;
  const bool is_underway = network_.instance().history(kind) != nullptr;
  for (int here = route.last_kept_head(); const int node : route.new_heads()) {
    nodes_[node].head = is_underway && network_[node].is_locked
                            ? nodes_[kind].head
                            : visit(nodes_[here].head, kind, here, node);
    here = node;
  }
  for (int next = route.first_kept_tail(); const int node : Backwards{route.new_tails()}) {
    Node& it = nodes_[node];
    it.tail = nodes_[next].tail;
    it.tail.latest = traffic_.departure(drive(kind, node, next), it.tail.latest) - it.service;
    if (it.due < it.tail.latest) it.tail = {it.due, it.rate, it.tail.late};
    if (it.opens > it.tail.latest)
      it.tail = {it.opens, it.tail.rate, it.tail.delayed_by(it.opens - it.tail.latest, {})};
    next = node;
  }
}

Punctuality::Lateness Punctuality::of(const Splice& splice) const {
  Clock clock = after(splice.head);
  int here = splice.head;
  for (const int node : splice.middle)
    clock = visit(clock, splice.kind, std::exchange(here, node), node);
  return finish(clock, splice.kind, here, splice.tail);
}

}  // namespace ruta
