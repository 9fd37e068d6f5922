#include "ruta/search/fast/limits/duration.hpp"

#include <utility>

#include "ruta/problem/scaling.hpp"
#include "ruta/search/fast/limits/prices.hpp"

namespace ruta {

Duration::Duration(const Network& network)
    : network_(network), visits_(network.size()), heads_(network.size()), tails_(network.size()) {
  const Instance& instance = network.instance();
  const std::vector<Stop>& stops = instance.problem().stops;
  const auto bound = [&](double time) { return arrival_bound(instance, time, network.size()); };
  for (int depot = 0; depot < network.kinds(); ++depot) {
    const Fleet::Kind& kind = instance.fleet().kinds()[depot];
    const bool is_open = kind.start == anywhere;
    const Time loading = is_open ? 0 : instance.service(kind.start);
    heads_[depot] = {loading, bound(is_open ? unlimited : stops[kind.start].window.closes).most,
                     scale_up(kind.terms.shift.opens, instance.time_scale()) + loading};
    tails_[depot] = {.latest_start = bound(kind.terms.shift.closes).most};
    limits_.push_back(bound(kind.terms.max_duration.value_or(unlimited)));
  }
  for (int node = network.kinds(); node < network.size(); ++node) {
    const Network::Node& it = network[node];
    visits_[node] = {it.service, bound(last_closing(stops[it.stop])).most, it.opens + it.service};
  }
}

bool Duration::applies(const Instance& instance) {
  return std::ranges::any_of(instance.fleet().kinds(), [](const Fleet::Kind& kind) {
    return kind.terms.max_duration.has_value();
  });
}

Time Duration::measure(int kind, std::span<const int> nodes, bool& doubtful) {
  int here = kind;
  for (auto node = nodes.rbegin(); node != nodes.rend(); here = *node++) {
    tails_[*node] = visits_[*node].then(network_.travel_time(*node, here), tails_[here]);
  }
  here = kind;
  for (const int node : nodes) {
    heads_[node] = heads_[here].then(network_.travel_time(here, node), visits_[node]);
    here = node;
  }
  const Time duration =
      heads_[here].then(network_.travel_time(here, kind), tails_[kind]).duration();
  const Bound& limit = limits_[kind];
  // The closings had the benefit of the rounding too.
  doubtful |= duration + (limit.most - limit.safe) > limit.safe;
  return positive_part(duration - limit.most);
}

Time Duration::overtime(const Splice& splice) const {
  Segment day = heads_[splice.head];
  int here = splice.head;
  for (const int node : splice.middle) {
    day = day.then(network_.travel_time(std::exchange(here, node), node), visits_[node]);
  }
  day = day.then(network_.travel_time(here, splice.tail), tails_[splice.tail]);
  return positive_part(day.duration() - limits_[splice.kind].most);
}

}  // namespace ruta
