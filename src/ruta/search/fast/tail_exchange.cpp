#include "ruta/search/fast/tail_exchange.hpp"

#include <algorithm>

#include "ruta/search/fast/insertion.hpp"

namespace ruta {

Load most_mendable_load(const Network& network) {
  Load demand = 0;
  for (int node = 1; node < network.size(); ++node) demand += network[node].demand;
  return network.capacity() + 2 * demand / network.size();
}

TailExchange::TailExchange(Workbench& bench)
    : network_(bench.network),
      plan_(bench.plan),
      reinserter_(*bench.reinserter),
      most_mendable_(most_mendable_load(network_)),
      reversible_(network_.instance().symmetric() && !network_.instance().has_windows()) {}

bool TailExchange::applies(const Network& network, const CapacityModel& model) {
  return !network.has_companions() && !model.has_side_constraints() &&
         !network.instance().problem().max_stops;
}

void TailExchange::exchange_near(int node) {
  const int trip = plan_.trip_of(node);
  const Cut before{trip, plan_[trip].position_of(node)};
  const Cut after{trip, before.position + 1};
  const Load load_before = head_load(before);
  const Load load_after = load_before + network_[node].demand;

  Exchange best{.cost = any_distance};
  for (const int other : network_.nearest(node, 6)) {
    const int other_trip = plan_.trip_of(other);
    if (other_trip == trip) continue;
    const Cut other_before{other_trip, plan_[other_trip].position_of(other)};
    const Cut other_after{other_trip, other_before.position + 1};
    const Load other_load_before = head_load(other_before);
    const Load other_load_after = other_load_before + network_[other].demand;
    consider({after, other_before}, load_after, other_load_before, best);
    consider({before, other_after}, load_before, other_load_after, best);
    if (!reversible_) continue;
    consider({after, other_after, true}, load_after, other_load_after, best);
    consider({before, other_before, true}, load_before, other_load_before, best);
  }
  if (best.cost < any_distance) apply(best);
}

void TailExchange::split_at(int node) {
  if (plan_.used() >= plan_.fleet()) return;
  const int trip = plan_.trip_of(node);
  apply({{trip, plan_[trip].position_of(node)}, {plan_.first_empty(), 0}});
}

Load TailExchange::head_load(Cut cut) const {
  Load load = 0;
  for (int position = 0; position < cut.position; ++position) {
    load += network_[plan_[cut.trip].legs[position].node].demand;
  }
  return load;
}

void TailExchange::consider(Exchange exchange, Load first_head, Load second_head,
                            Exchange& best) const {
  const Trip& first = plan_[exchange.first.trip];
  const Trip& second = plan_[exchange.second.trip];
  const Load joined = first_head + (exchange.reversed ? second_head : second.load - second_head);
  if (std::max(joined, first.load + second.load - joined) > most_mendable_) return;

  const auto ends = [](const Trip& trip, int position) {
    return std::pair(trip.node_before(position), trip.legs[position].node);
  };
  const auto [a, b] = ends(first, exchange.first.position);
  const auto [c, d] = ends(second, exchange.second.position);
  // At the depot on both trips, an exchange changes nothing.
  if (exchange.reversed ? (a == d || b == c) : (a == c || b == d)) return;
  const Cost added = exchange.reversed ? network_.distance(a, c) + network_.distance(b, d)
                                       : network_.distance(a, d) + network_.distance(c, b);
  exchange.cost = static_cast<double>(added - first.legs[exchange.first.position].cost -
                                      second.legs[exchange.second.position].cost);
  if (exchange.cost < best.cost && reinserter_.joins_in_time(exchange.first, exchange.second) &&
      reinserter_.joins_in_time(exchange.second, exchange.first)) {
    best = exchange;
  }
}

void TailExchange::apply(const Exchange& exchange) {
  const auto append = [this](std::vector<int>& nodes, Cut cut, bool head, bool backwards) {
    const Trip& trip = plan_[cut.trip];
    const std::size_t from = nodes.size();
    for (int position = head ? 0 : cut.position; position < (head ? cut.position : trip.stops());
         ++position) {
      nodes.push_back(trip.legs[position].node);
    }
    if (backwards) std::ranges::reverse(std::span(nodes).subspan(from));
  };
  const bool reversed = exchange.reversed;
  first_.clear();
  second_.clear();
  append(first_, exchange.first, true, false);
  append(first_, exchange.second, reversed, reversed);
  append(second_, reversed ? exchange.first : exchange.second, !reversed, reversed);
  append(second_, reversed ? exchange.second : exchange.first, false, false);
  plan_.replace(exchange.first.trip, first_);
  plan_.replace(exchange.second.trip, second_);
}

}  // namespace ruta
