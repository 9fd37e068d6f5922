#include "ruta/search/fast/limits/cargo.hpp"

namespace ruta {

Cargo::Cargo(const Network& network, int dimension)
    : capacity_(capacity_bound(network.instance(), dimension)),
      priced_capacity_(network.load_unit().capacity()),
      heads_(network.size()),
      tails_(network.size()) {
  for (int node = 0; node < network.size(); ++node) {
    const Load demand = network.instance().demand(network[node].stop, dimension);
    const Load change = network.instance().shipped(network[node].stop, dimension) - demand;
    visits_.push_back(
        {demand, change, std::max<Load>(0, change), dimension == 0 ? network[node].demand : 0});
  }
}

bool Cargo::applies(const Network& network, int dimension) {
  return dimension > 0 || network.has_shipments() || !network.load_unit().is_exact();
}

std::int64_t Cargo::measure(std::span<const int> nodes, bool& doubtful) {
  Segment head;
  for (const int node : nodes) heads_[node] = head = head.then(visits_[node]);
  Segment tail;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    tails_[*node] = tail = visits_[*node].then(tail);
  }
  doubtful |= head.from_depot + head.rise > capacity_.safe;
  return excess(head);
}

std::int64_t Cargo::excess(const Splice& splice) const {
  Segment route = heads_[splice.head];
  for (const int node : splice.middle) route = route.then(visits_[node]);
  return excess(route.then(tails_[splice.tail]));
}

std::int64_t Cargo::excess(const Segment& route) const {
  const Load allowed = route.priced > priced_capacity_ ? route.from_depot : capacity_.most;
  const Load over = route.from_depot + route.rise - allowed;
  if (over <= 0) return 0;
  constexpr double most = 1e12;  // So that the sum over all routes cannot overflow.
  const double share = static_cast<double>(over) / static_cast<double>(capacity_.most + 1);
  return 1 + static_cast<std::int64_t>(std::min(most, 1e6 * share));
}

}  // namespace ruta
