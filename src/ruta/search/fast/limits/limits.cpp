#include "ruta/search/fast/limits/limits.hpp"

#include "ruta/problem/checker.hpp"

namespace ruta {

Limits::Limits(const Network& network) : network_(network) {
  const Instance& instance = network.instance();
  if (instance.has_windows()) timing_.emplace(network);
  if (Totals::applies(instance)) totals_.emplace(network);
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    if (Cargo::applies(network, dimension)) cargo_.emplace_back(network, dimension);
  }
  const auto is_here = [&](const Rule& rule) {
    return std::ranges::any_of(rule.stops, [&](int stop) { return network.has_stop(stop); });
  };
  if (std::ranges::any_of(instance.problem().rules, is_here)) rules_.emplace(network);
  has_others_ = totals_ || !cargo_.empty() || rules_ || network.has_shipments();
}

Excess Limits::measure(std::span<const int> nodes, bool overloaded) {
  Excess excess{};
  bool doubtful = false;
  if (timing_) excess[Limit::time_warp] = timing_->measure(nodes, doubtful);
  if (totals_) totals_->measure(nodes, excess, doubtful);
  for (Cargo& cargo : cargo_) excess[Limit::cargo] += cargo.measure(nodes, doubtful);
  // The summaries give a route the benefit of the rounding, and the checker has the last word.
  if (doubtful && !overloaded && excess == Excess{}) {
    const Route stops = network_.to_stops(Route(nodes.begin(), nodes.end()));
    excess[Limit::rounding] = route_violations(network_.instance(), stops).empty() ? 0 : 1;
  }
  if (rules_) excess[Limit::rules] = rules_->measure(nodes);
  return excess;
}

double Limits::other_penalties(const Splice& splice, const Prices& prices) const {
  double penalty = totals_ ? totals_->penalty(splice, prices) : 0;
  for (const Cargo& cargo : cargo_) {
    penalty += prices[Limit::cargo] * static_cast<double>(cargo.excess(splice));
  }
  if (rules_) penalty += prices[Limit::rules] * static_cast<double>(rules_->excess(splice));
  return penalty;
}

}  // namespace ruta
