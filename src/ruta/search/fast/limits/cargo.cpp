#include "ruta/search/fast/limits/cargo.hpp"

namespace ruta {

Cargo::Cargo(const Network& network, int dimension)
    : network_(network), visits_(network.size()), heads_(network.size()), tails_(network.size()) {
  const Instance& instance = network.instance();
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    capacities_.push_back(capacity_bound(instance, dimension, kind.terms.capacity[dimension]));
  }
  Load largest = 1;
  for (const Bound& capacity : capacities_)
    largest = std::max(largest, capacity.most < no_limit ? capacity.most : 1);
  per_load_ = 1e6 / static_cast<double>(largest);
  for (int node = network.kinds(); network.is_customer(node); ++node) {
    const int stop = network[node].stop;
    const Load demand = instance.demand(stop, dimension);
    const Load shipped = instance.shipped(stop, dimension);
    const Load change = shipped + instance.collected(stop, dimension) - demand;
    visits_[node] = {demand, change, std::max<Load>(0, change),
                     dimension == 0 ? network[node].demand : 0, shipped};
  }
}

bool Cargo::applies(const Network& network, int dimension) {
  const Instance& instance = network.instance();
  for (int node = network.kinds(); network.is_customer(node); ++node) {
    if (instance.collected(network[node].stop, dimension) > 0) return true;
  }
  return dimension > 0 || network.has_shipments() || instance.has_reloads() ||
         !network.load_unit().is_exact();
}

inline void Cargo::extend(Part& head, int kind, int node) const {
  if (!network_.is_reload(node)) {
    head.trip = head.trip.then(visits_[node]);
    return;
  }
  const Load carried = head.trip.shipped;
  head = {{.from_depot = carried, .shipped = carried}, head.excess + excess(head.trip, kind)};
}

std::int64_t Cargo::measure(int kind, std::span<const int> nodes, bool& doubtful) {
  const auto doubt = [&](const Segment& trip) {
    doubtful |= trip.from_depot + trip.rise > capacities_[kind].safe;
  };
  Part head;
  for (const int node : nodes) {
    if (network_.is_reload(node)) doubt(head.trip);
    extend(head, kind, node);
    heads_[node] = head;
  }
  doubt(head.trip);
  const std::int64_t total = head.excess + excess(head.trip, kind);
  Part tail;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    tail = network_.is_reload(*node) ? Part{{}, total - heads_[*node].excess}
                                     : Part{visits_[*node].then(tail.trip), tail.excess};
    tails_[*node] = tail;
  }
  return total;
}

std::int64_t Cargo::excess(const Splice& splice) const {
  Part head = heads_[splice.head];
  for (const int node : splice.middle) extend(head, splice.kind, node);
  const Part& tail = tails_[splice.tail];
  return head.excess + excess(head.trip.then(tail.trip), splice.kind) + tail.excess;
}

std::int64_t Cargo::excess(const Segment& trip, int kind) const {
  const bool is_priced = trip.priced > network_.kind(kind).capacity;
  const Load over =
      trip.from_depot + trip.rise - (is_priced ? trip.from_depot : capacities_[kind].most);
  if (over <= 0) return 0;
  constexpr double most = 1e12;  // So that the sum over all routes cannot overflow.
  return 1 + static_cast<std::int64_t>(std::min(most, per_load_ * static_cast<double>(over)));
}

}  // namespace ruta
