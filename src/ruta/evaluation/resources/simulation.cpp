#include "ruta/evaluation/resources/simulation.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "ruta/problem/mixing.hpp"

namespace ruta {
namespace {

std::uint64_t hash_of_leg(int from, int to) {
  return mix_bits((static_cast<std::uint64_t>(from) << 32) + to);
}

}  // namespace

Simulation::Simulation(const Network& network, const RouteLinks& links)
    : network_(network),
      links_(links),
      nodes_(network.size()),
      memos_(std::min<std::size_t>(std::bit_ceil(128UL * network.size()), 1 << 15)),
      day_(network.instance()),
      search_(day_) {
  for (int kind = 0; kind < network.kinds(); ++kind)
    starts_.push_back(Day::Call::start(network.instance(), kind));
}

void Simulation::update(const RouteChange& route) {
  for (int here = route.last_kept_head(); const int node : route.new_heads()) {
    Node& it = nodes_[node];
    it.head = nodes_[here].head + hash_of_leg(here, node);
    if (it.from != here || it.kind != route.kind) {
      it.call = Day::Call::visit(network_.instance(), route.kind, network_[here].stop,
                                 network_[node].stop);
      it.from = here;
      it.kind = route.kind;
    }
    here = node;
  }
  for (int next = route.first_kept_tail(); const int node : Backwards{route.new_tails()}) {
    nodes_[node].rest = hash_of_leg(node, next) + nodes_[next].rest;
    next = node;
  }
}

ShiftFinding Simulation::of(const Splice& splice) const {
  std::uint64_t hash = nodes_[splice.head].head + nodes_[splice.tail].rest;
  int here = splice.head;
  for (const int node : splice.middle) hash += hash_of_leg(std::exchange(here, node), node);
  hash += hash_of_leg(here, splice.tail);
  Memo& memo = memos_[hash & (memos_.size() - 1)];
  if (memo.hash != hash) memo = {hash, walk(splice)};
  return memo.finding;
}

ShiftFinding Simulation::walk(const Splice& splice) const {
  const Instance& instance = network_.instance();
  const int kind = splice.kind;
  links_.spell_out(splice, route_);
  day_.calls.assign(1, starts_[kind]);
  for (std::size_t index = 1; index + 1 < route_.size(); ++index) {
    const auto [from, node] = std::pair(route_[index - 1], route_[index]);
    const Node& it = nodes_[node];
    day_.calls.push_back(
        it.from == from && it.kind == kind
            ? it.call
            : Day::Call::visit(instance, kind, network_[from].stop, network_[node].stop));
  }
  day_.calls.push_back(Day::Call::end(instance, kind, day_.calls.back().stop));
  day_.complete(kind);
  const DayOutcome day = search_.quickly();

  const TimeUnit& unit = network_.time_unit();
  const auto in_units = [&](double time) {
    return static_cast<Time>(
        std::ceil(std::min(time * unit.scale(), 1e-3 * static_cast<double>(no_limit))));
  };
  const double per_money = network_.rates().per_money;
  const double wage = least_wage(*day_.terms);
  // The plan pays for the work at its quickest. A vehicle under way may have been quicker still.
  const double unpaid = day.cost() - wage * day_.least_work;
  const double hurried = day_.history == nullptr ? 0 : wage * day_.history->time_saved;
  return {.excess = in_units(day.fault()),
          .cost = summable(per_money * std::max(0.0, unpaid + hurried)),
          .waiting = per_money * wage * day.waiting,
          .avoidable = per_money * (day.cost() - wage * day.duration()),
          .duration = in_units(day.duration()),
          .idle = in_units(day.waiting)};
}

}  // namespace ruta
