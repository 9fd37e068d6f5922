#include "ruta/search/fast/limits/totals.hpp"

#include <utility>

namespace ruta {

Totals::Totals(const Network& network)
    : network_(network),
      max_length_(length_bound(network.instance(), network.size())),
      max_stops_(network.instance().problem().max_stops.value_or(most_stops)),
      service_(network.size()),
      heads_(network.size()),
      rests_(network.size()) {
  const DistanceUnit& unit = network.distance_unit();
  if (!unit.is_exact() && max_length_.safe != no_limit) {
    // Each leg and each service may have lost a unit, and the longest legs more.
    max_length_ = {
        std::min<Cost>(max_length_.safe / unit.unit(), unit.longest()) - 2 * network.size(),
        max_length_.most / unit.unit()};
  }
  if (!network.instance().length_includes_service()) return;
  for (int node = 1; node < network.size(); ++node) {
    service_[node] = network[node].service / unit.unit();
  }
}

bool Totals::applies(const Instance& instance) {
  const Problem& problem = instance.problem();
  return problem.max_length != unlimited || problem.max_stops || instance.has_closed_legs();
}

inline void Totals::extend(Sum& sum, int from, int to) const {
  const std::int32_t leg = network_.distance(from, to);
  sum.length += leg + service_[to];
  sum.stops += static_cast<int>(to != 0);
  sum.closed += static_cast<int>(leg == network_.distance_unit().closed());
}

void Totals::measure(std::span<const int> nodes, Excess& excess, bool& doubtful) {
  Sum sum;
  int here = 0;
  for (const int node : nodes) {
    extend(sum, std::exchange(here, node), node);
    heads_[node] = sum;
  }
  extend(sum, here, 0);
  for (const int node : nodes) {
    const Sum& head = heads_[node];
    rests_[node] = {sum.length - head.length, sum.stops - head.stops, sum.closed - head.closed};
  }
  excess[Limit::length] = positive_part(sum.length - max_length_.most);
  excess[Limit::stops] = positive_part(sum.stops - max_stops_);
  excess[Limit::closed_legs] = sum.closed;
  doubtful |= sum.length > max_length_.safe;
}

double Totals::penalty(const Splice& splice, const Prices& prices) const {
  Sum sum = heads_[splice.head];
  int here = splice.head;
  for (const int node : splice.middle) extend(sum, std::exchange(here, node), node);
  extend(sum, here, splice.tail);
  const Sum& rest = rests_[splice.tail];
  const auto over = [](std::int64_t excess) { return static_cast<double>(positive_part(excess)); };
  return prices[Limit::length] * over(sum.length + rest.length - max_length_.most) +
         prices[Limit::stops] * over(sum.stops + rest.stops - max_stops_) +
         prices[Limit::closed_legs] * (sum.closed + rest.closed);
}

}  // namespace ruta
