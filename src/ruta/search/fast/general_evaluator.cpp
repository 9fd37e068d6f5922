#include "ruta/search/fast/general_evaluator.hpp"

#include <algorithm>

namespace ruta {
namespace {

/// Excess is counted in millionths of each limit, so that one price serves them all.
double excess_weight(std::int64_t limit) {
  return 1e6 / static_cast<double>(std::max<std::int64_t>(1, limit));
}

Load weighted_excess(std::int64_t amount, std::int64_t limit, double weight) {
  constexpr double most = 1e12;  // So that the sum over all trips cannot overflow.
  if (amount <= limit) return 0;
  return 1 + static_cast<Load>(std::min(most, weight * static_cast<double>(amount - limit)));
}

}  // namespace

GeneralEvaluator::GeneralEvaluator(const Network& network, const Plan& plan, Blinker& blinker)
    : network_(network),
      plan_(plan),
      blinker_(blinker),
      dimensions_(network.instance().dimensions()),
      timed_(network.instance().has_windows()),
      time_is_distance_(network.instance().time_is_distance()),
      has_shipments_(!network.instance().problem().shipments.empty()),
      length_includes_service_(network.instance().length_includes_service()),
      max_stops_(network.instance().problem().max_stops.value_or(most_stops)),
      max_length_(network.instance().max_length()),
      length_weight_(excess_weight(max_length_)),
      demand_(network.size()),
      shipped_(has_shipments_ ? network.size() : 0) {
  const Instance& instance = network.instance();
  for (int d = 0; d < dimensions_; ++d) {
    capacity_[d] = instance.capacity(d);
    load_weight_[d] = excess_weight(capacity_[d]);
    for (int node = 0; node < network.size(); ++node) {
      demand_[node][d] = instance.demand(network[node].stop, d);
      if (has_shipments_) shipped_[node][d] = instance.shipped(network[node].stop, d);
    }
  }
}

Load GeneralEvaluator::excess(int trip) {
  const Summary& known = summary(trip);
  return load_excess(known.demand) + length_excess(plan_[trip].length, known.service);
}

bool GeneralEvaluator::keeps_hard_limits(int trip) {
  return summary(trip).on_time;
}

const GeneralEvaluator::Summary& GeneralEvaluator::summary(int trip) {
  if (trip >= std::ssize(summaries_)) summaries_.resize(plan_.slots());
  Summary& summary = summaries_[trip];
  if (summary.version != plan_[trip].version) {
    summary.version = plan_[trip].version;
    summarise_loads(plan_[trip], summary);
    summarise_times(plan_[trip], summary);
  }
  return summary;
}

void GeneralEvaluator::summarise_loads(const Trip& trip, Summary& summary) const {
  summary.demand[0] = trip.load;
  for (int d = 1; d < dimensions_; ++d) {
    summary.demand[d] = 0;
    for (const Leg& leg : trip.legs) summary.demand[d] += demand_[leg.node][d];
  }
  if (!has_shipments_) return;
  summary.on_board.resize(trip.legs.size() * dimensions_);
  for (int d = 0; d < dimensions_; ++d) {
    Load load = summary.demand[d];
    for (int leg = 0; leg <= trip.stops(); ++leg) {
      summary.on_board[leg * dimensions_ + d] = load;
      load += shipped_[trip.legs[leg].node][d] - demand_[trip.legs[leg].node][d];
    }
  }
}

void GeneralEvaluator::summarise_times(const Trip& trip, Summary& summary) const {
  summary.service = 0;
  if (length_includes_service_ && max_length_ != no_limit) {
    for (const Leg& leg : trip.legs) summary.service += network_[leg.node].service;
  }
  summary.slack.resize(trip.legs.size());
  if (!timed_) return;
  const auto duration = [&](int leg) {
    return travel(trip.node_before(leg), trip.legs[leg].node, trip.legs[leg].cost);
  };
  // One loop for both passes: their chains of dependence then run side by side.
  Time clock = network_[0].opens;
  Time latest = no_limit;
  bool on_time = true;
  for (int forward = 0, backward = trip.stops(); backward >= 0; ++forward, --backward) {
    const Network::Node& next = network_[trip.legs[forward].node];
    summary.slack[forward].earliest_start = clock;
    clock += duration(forward);
    on_time &= clock <= next.closes;
    clock = std::max(clock, next.opens) + next.service;

    const Network::Node& last = network_[trip.legs[backward].node];
    latest = std::min(latest - last.service, last.closes);
    summary.slack[backward].latest_end = latest;
    latest -= duration(backward);
  }
  summary.on_time = on_time;
}

Load GeneralEvaluator::load_excess(const Loads& demand) const {
  Load excess = 0;
  for (int d = 0; d < dimensions_; ++d) {
    excess += weighted_excess(demand[d], capacity_[d], load_weight_[d]);
  }
  return excess;
}

Load GeneralEvaluator::length_excess(Cost length, Time service) const {
  return weighted_excess(length + service, max_length_, length_weight_);
}

bool GeneralEvaluator::has_room(const Summary& summary, int leg, const Loads& extra) const {
  for (int d = 0; d < dimensions_; ++d) {
    if (summary.on_board[leg * dimensions_ + d] + extra[d] > capacity_[d]) return false;
  }
  return true;
}

inline Time GeneralEvaluator::travel(int from, int to, Cost distance) const {
  if (time_is_distance_) return distance;
  return timed_ ? network_.travel_time(from, to) : 0;
}

inline Time GeneralEvaluator::departure(int node, Time arrival) const {
  const Network::Node& stop = network_[node];
  return arrival > stop.closes ? no_limit : std::max(arrival, stop.opens) + stop.service;
}

bool GeneralEvaluator::joins_in_time(Cut head, Cut tail) {
  const int from = plan_[head.trip].node_before(head.position);
  const int to = plan_[tail.trip].legs[tail.position].node;
  const Time leaves = summary(head.trip).slack[head.position].earliest_start;
  return leaves + travel(from, to, network_.distance(from, to)) <=
         summary(tail.trip).slack[tail.position].latest_end;
}

void GeneralEvaluator::consider(int node, int trip, double price, Insertion& best) {
  const Trip& host = plan_[trip];
  const int delivery = network_[node].partner;  // The depot, which adds nothing, if there is none.
  if (host.stops() + (delivery != 0 ? 2 : 1) > max_stops_) return;
  const Summary& known = summary(trip);
  Loads demand;  // NOLINT(*-member-init): only the dimensions in use are written and read.
  for (int d = 0; d < dimensions_; ++d) {
    demand[d] = known.demand[d] + demand_[node][d] + demand_[delivery][d];
  }
  const Load overload = load_excess(demand);
  const double penalty = price * static_cast<double>(overload - load_excess(known.demand));
  if (penalty >= best.cost) return;

  const double bound = best.cost - penalty;
  Insertion found =
      delivery != 0 ? place_shipment(node, trip, bound) : place_stop(node, trip, bound);
  if (!found.found()) return;
  const Time service = known.service + network_[node].service + network_[delivery].service;
  const Load overlength = length_excess(host.length + static_cast<Cost>(found.cost),
                                        length_includes_service_ ? service : 0);
  found.cost += price * static_cast<double>(overload + overlength - host.excess);
  if (found.cost < best.cost) best = found;
}

Insertion GeneralEvaluator::place_stop(int node, int trip, double bound) {
  const Trip& host = plan_[trip];
  const Summary& known = summaries_[trip];
  const Network::Node& stop = network_[node];
  // Both kinds of slack rise along a trip, so the positions that a window allows are a range.
  int position = 0;
  while (position <= host.stops() && known.slack[position].latest_end < stop.opens + stop.service) {
    if (has_shipments_ && !has_room(known, position, demand_[node])) return {};
    ++position;
  }
  return network_.with_distances(node, [&](auto to_node, auto from_node) {
    Insertion best{bound};
    for (; position <= host.stops(); ++position) {
      const Slack& slack = known.slack[position];
      if (slack.earliest_start > stop.closes) break;
      if (has_shipments_ && !has_room(known, position, demand_[node])) break;
      const int before = host.node_before(position);
      const Leg& leg = host.legs[position];
      const Cost arriving = to_node(before);
      const Cost leaving = from_node(leg.node);
      const auto detour = static_cast<double>(arriving + leaving - leg.cost);
      if (detour >= best.cost) continue;
      const Time leaves = departure(node, slack.earliest_start + travel(before, node, arriving));
      if (leaves + travel(node, leg.node, leaving) > slack.latest_end || leaves == no_limit)
        continue;
      if (!blinker_.blinks()) best = {detour, trip, position};
    }
    return best;
  });
}

Insertion GeneralEvaluator::place_shipment(int pickup, int trip, double bound) {
  const Summary& known = summaries_[trip];
  const Network::Node& stop = network_[pickup];
  Loads from_depot{};
  for (int d = 0; d < dimensions_; ++d)
    from_depot[d] = demand_[pickup][d] + demand_[stop.partner][d];
  Insertion best{bound};
  for (int position = 0; position <= plan_[trip].stops(); ++position) {
    const Slack& slack = known.slack[position];
    if (slack.earliest_start > stop.closes || !has_room(known, position, from_depot)) break;
    if (slack.latest_end >= stop.opens + stop.service) place_delivery(pickup, trip, position, best);
  }
  return best;
}

/// Drives on from the pickup, and tries the delivery before each node reached.
void GeneralEvaluator::place_delivery(int pickup, int trip, int pickup_position, Insertion& best) {
  const Trip& host = plan_[trip];
  const Summary& known = summaries_[trip];
  const int delivery = network_[pickup].partner;
  Loads carried;  // NOLINT(*-member-init): only the dimensions in use are written and read.
  for (int d = 0; d < dimensions_; ++d) carried[d] = shipped_[pickup][d] + demand_[delivery][d];

  const int before = host.node_before(pickup_position);
  Cost detour = network_.distance(before, pickup);
  Time clock = departure(
      pickup, known.slack[pickup_position].earliest_start + travel(before, pickup, detour));
  int here = pickup;
  for (int position = pickup_position; position <= host.stops(); ++position) {
    if (clock == no_limit || clock > network_[delivery].closes) return;
    if (!has_room(known, position, carried)) return;
    const Leg& leg = host.legs[position];
    const Cost arriving = network_.distance(here, delivery);
    const Cost leaving = network_.distance(delivery, leg.node);
    const auto cost = static_cast<double>(detour + arriving + leaving - leg.cost);
    if (cost < best.cost) {
      const Time leaves = departure(delivery, clock + travel(here, delivery, arriving));
      const Time arrives = leaves + travel(delivery, leg.node, leaving);
      if (leaves != no_limit && arrives <= known.slack[position].latest_end && !blinker_.blinks()) {
        best = {cost, trip, pickup_position, position};
      }
    }
    const Cost onward = here == pickup ? network_.distance(pickup, leg.node) : leg.cost;
    detour += onward - leg.cost;
    if (static_cast<double>(detour) >= best.cost) return;
    clock = departure(leg.node, clock + travel(here, leg.node, onward));
    here = leg.node;
  }
}

}  // namespace ruta
