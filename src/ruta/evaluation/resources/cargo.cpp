#include "ruta/evaluation/resources/cargo.hpp"

namespace ruta {

Cargo::Cargo(const Network& network, int dimension)
    : network_(network),
      dimension_(dimension),
      has_only_shipments_(!network.features().has_any({Feature::reloads, Feature::locks})),
      visits_(network.size()),
      heads_(network.size()),
      tails_(network.size()) {
  const Instance& instance = network.instance();
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    capacities_.push_back(capacity_bound(instance, dimension, kind.terms.capacity[dimension]));
  }
  Load largest = 1;
  for (const Bound& capacity : capacities_)
    largest = std::max(largest, capacity.most < no_limit ? capacity.most : 1);
  per_load_ = 1e6 / static_cast<double>(largest);
  for (int node = network.kinds(); network.is_customer(node); ++node) {
    visits_[node] = {LoadSegment::call(instance, network[node].stop, dimension),
                     dimension == 0 ? network[node].demand : 0};
    const LoadSegment& call = visits_[node].trip;
    has_only_shipments_ =
        has_only_shipments_ && call.from_depot == 0 && call.change == call.shipped;
  }
}

bool Cargo::applies(const Network& network, int dimension) {
  const Instance& instance = network.instance();
  const bool is_left_to_plan =
      dimension == 0 && network.load_unit().is_exact() && !network.has(Feature::reloads);
  for (int node = network.kinds(); network.is_customer(node); ++node) {
    const LoadSegment call = LoadSegment::call(instance, network[node].stop, dimension);
    if (call.change != -call.from_depot || (call.from_depot > 0 && !is_left_to_plan)) return true;
  }
  return false;
}

void Cargo::set_units(int node, Load units, Load priced) {
  const Instance& instance = network_.instance();
  const int stop = network_[node].stop;
  const Load share = network_.share(node, dimension_, units);
  const auto part = [share](Load whole) { return whole == 0 ? 0 : (whole > 0 ? share : -share); };
  visits_[node] = {LoadSegment::call(part(instance.demand(stop, dimension_)),
                                     part(instance.collected(stop, dimension_)),
                                     part(instance.shipped(stop, dimension_))),
                   dimension_ == 0 ? priced : 0};
}

void Cargo::update(const RouteChange& route) {
  Part head = heads_[route.last_kept_head()];
  for (const int node : route.new_heads()) {
    extend(head, route.kind, node);
    heads_[node] = head;
  }
  // What a later trip has on board may have been picked up on an earlier one.
  const bool is_tied = network_.has_reloads() && network_.has_shipments();
  const std::span<const int> nodes = is_tied ? route.nodes : route.new_tails();
  const std::int64_t total = excess(heads_[route.nodes.back()], route.kind);
  Part tail = tails_[is_tied ? route.kind : route.first_kept_tail()];
  for (const int node : Backwards{nodes}) {
    tail = network_.is_reload(node) ? Part{.excess = total - heads_[node].excess}
                                    : joined(visits_[node], tail);
    close_if_empty(tail, route.kind);
    tails_[node] = tail;
  }
}

std::int64_t Cargo::measure(const RouteChange& route, bool& doubtful) const {
  const Bound& capacity = capacities_[route.kind];
  for (std::size_t index = 0; capacity.safe < capacity.most && index < route.nodes.size(); ++index)
    doubtful |= heads_[route.nodes[index]].trip.peak() > capacity.safe;
  return excess(heads_[route.nodes.back()], route.kind);
}

}  // namespace ruta
