#include "ruta/evaluation/resources/balancing.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "ruta/problem/balance.hpp"

namespace ruta {

BalanceLevel BalanceLevel::of(std::span<const double> measures, int stops, double coarseness) {
  const double total = std::reduce(measures.begin(), measures.end());
  if (!(total > 0 && total < unlimited)) return {};
  const double softness = coarseness * total / std::max(stops, 1);
  const double largest = std::ranges::max(measures);
  double slopes = 0;
  for (const double measure : measures) slopes += std::exp((measure - largest) / softness);
  return {largest + softness * std::log(slopes), softness};
}

Balancing::Balancing(const Network& network)
    : network_(network),
      is_by_duration_(network.has(Feature::balanced_hours)),
      reads_own_legs_(
          network.instance().balances(Balance::Measure::distance) &&
          (network.has(Feature::profiles) || !network.instance().problem().odometers.empty())),
      weight_(network.rates().per_money * network.instance().balance_weight()),
      per_time_(1 / network.time_unit().scale()),
      of_node_(network.size()),
      heads_(network.size()),
      rests_(network.size()) {
  const Instance& instance = network.instance();
  if (instance.balances(Balance::Measure::distance) && !reads_own_legs_)
    per_length_ = static_cast<double>(network.distance_unit().unit()) / instance.cost_scale();
  for (int node = network.kinds(); network.is_customer(node); ++node) {
    if (instance.balances(Balance::Measure::stops)) of_node_[node] = 1;
    if (instance.balances(Balance::Measure::load))
      of_node_[node] = balanced_load(instance, network[node].stop);
  }
}

void Balancing::set_units(int node, Load units) {
  const Instance& instance = network_.instance();
  if (of_node_[node] > 0 && instance.balances(Balance::Measure::load)) {
    const int stop = network_[node].stop;
    of_node_[node] = balanced_load(instance, stop) * static_cast<double>(units) /
                     static_cast<double>(instance.units(stop));
  }
}

void Balancing::set_level(BalanceLevel level) {
  level_ = level;
  of_nothing_ = uncut_charge(0);
}

inline double Balancing::leg(int kind, int from, int to) const {
  if (!reads_own_legs_) return per_length_ * network_.distance(from, to) + of_node_[to];
  const double length =
      network_.instance().shown_distance(kind, network_[from].stop, network_.stop_reached(to));
  return length == unlimited ? 0 : length;
}

void Balancing::update(const RouteChange& route) {
  if (is_by_duration_) return;
  for (int here = route.last_kept_head(); const int node : route.new_heads()) {
    heads_[node] = heads_[here] + leg(route.kind, here, node);
    here = node;
  }
  for (int next = route.first_kept_tail(); const int node : Backwards{route.new_tails()}) {
    rests_[node] = leg(route.kind, node, next) + rests_[next];
    next = node;
  }
}

double Balancing::measure(const Splice& splice) const {
  double sum = heads_[splice.head] + rests_[splice.tail];
  int here = splice.head;
  for (const int node : splice.middle) sum += leg(splice.kind, std::exchange(here, node), node);
  return sum + leg(splice.kind, here, splice.tail);
}

}  // namespace ruta
