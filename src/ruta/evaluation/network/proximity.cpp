#include "ruta/evaluation/network/proximity.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace ruta {
namespace {

double median_pace(const Network& network) {
  const int first = network.customer(0);
  std::vector<double> paces;
  for (int node = first; node < network.customer(network.customer_count()); ++node) {
    paces.push_back(
        (1.0 + network.distance(first, node)) /
        (1 + static_cast<double>(network.travel_time(network.any_kind(), first, node))));
  }
  std::ranges::sort(paces);
  return paces[paces.size() / 2];
}

}  // namespace

Proximity::Proximity(const Network& network)
    : network_(network), customers_(network.customer_count()) {
  const Instance& instance = network.instance();
  if (instance.has_windows()) pace_ = median_pace(network);
  for (int index = 0; index < network.customer_count(); ++index) {
    const int node = network.customer(index);
    const Stop& stop = instance.problem().stops[network[node].stop];
    Customer& it = customers_[index];
    it.collects = network.has_backhauls() && !stop.collect.empty();
    for (const int kind : network.kinds_near(network.customer(0), 64)) {
      if (instance.fleet().may_serve(kind, network[node].stop))
        it.kinds |= std::uint64_t{1} << (kind % 64);
    }
    if (!instance.has_windows()) continue;
    it.release = network[node].release;
    it.last_departure =
        network[node].due - network.travel_time(network.any_kind(), network.any_kind(), node);
  }
}

inline double Proximity::of_leg(int from, int to, Time least_lateness) const {
  constexpr double wait_weight = 0.2;
  if (pace_ == 0) return network_.distance(from, to);
  const Time lead = network_[from].service + network_.travel_time(network_.any_kind(), from, to);
  const Time wait = std::max<Time>(0, network_[to].opens - lead - network_[from].due);
  const Time late = std::max(least_lateness, network_[from].opens + lead - network_[to].due);
  return network_.distance(from, to) +
         pace_ * (wait_weight * static_cast<double>(wait) + static_cast<double>(late));
}

inline double Proximity::unlikeness(const Customer& one, const Customer& other) {
  // Only one leg of a route joins a delivery to a collection.
  const double by_role = one.collects == other.collects ? 1 : 4;
  if (one.kinds == other.kinds) return by_role;
  const int shared = std::popcount(one.kinds & other.kinds);
  const double either = std::popcount(one.kinds | other.kinds);
  return by_role * (shared == 0 ? 8 : std::sqrt(either / shared));
}

/// Of many shipments at one place, those are nearest whose other ends are.
inline double Proximity::between_partners(int one, int other) const {
  constexpr double weight = 0.1;
  const auto [first, second] = std::pair(network_[one].partner, network_[other].partner);
  return first == 0 || second == 0 ? 0 : weight * network_.distance(first, second);
}

double Proximity::operator()(int one, int other) const {
  // A trip leaves once all its stops are released, and may then be too late for one of them.
  const auto held_up = [this](int released, int waiting) -> Time {
    const Time release = customers_[released].release;
    return release > 0 ? std::max<Time>(0, release - customers_[waiting].last_departure) : 0;
  };
  const Time late = std::max(held_up(one, other), held_up(other, one));
  const auto [first, second] = std::pair(network_.customer(one), network_.customer(other));
  return std::min(of_leg(first, second, late), of_leg(second, first, late)) *
             unlikeness(customers_[one], customers_[other]) +
         between_partners(first, second);
}

}  // namespace ruta
