#include "ruta/evaluation/resources/totals.hpp"

#include <utility>

namespace ruta {
namespace {

Bound in_search_units(const Network& network, double limit) {
  const Bound bound = length_bound(network.instance(), limit, network.size());
  const DistanceUnit& unit = network.distance_unit();
  if (unit.is_exact() || bound.safe == no_limit) return bound;
  // Each leg and each service may have lost a unit, and the longest legs more.
  return {std::min<Cost>(bound.safe / unit.unit(), unit.longest()) - Cost{2} * network.size(),
          bound.most / unit.unit()};
}

constexpr Features barring_features{Feature::skills, Feature::reloads, Feature::backhauls};

}  // namespace

Totals::Totals(const Network& network)
    : network_(network),
      may_bar_(network.features().has_any(barring_features)),
      roles_(network.size()),
      service_(network.size()),
      heads_(network.size()),
      rests_(network.size()) {
  const Instance& instance = network.instance();
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    Terms& terms =
        terms_.emplace_back(Terms{.stops = kind.terms.max_stops.value_or(most_stops),
                                  .reloads = kind.terms.max_reloads.value_or(most_stops)});
    if (kind.terms.profile) continue;  // RunningCosts knows its legs.
    terms.length = in_search_units(network, instance.problem().max_length);
    terms.distance = in_search_units(network, kind.terms.max_distance);
    terms.closed = network.distance_unit().closed();
  }
  for (int node = network.kinds(); instance.length_includes_service() && node < network.size();
       ++node) {
    service_[node] = instance.service(network[node].stop) / network.distance_unit().unit();
  }
  const Collections order = instance.problem().collections;
  for (int node = 0; order != Collections::mixed && node < network.size(); ++node) {
    if (!network.is_customer(node)) {
      if (order == Collections::after_deliveries) roles_[node].shuts_out = Role::collection;
    } else if (instance.problem().stops[network[node].stop].collect.empty()) {
      roles_[node].is = Role::delivery;
    } else {
      roles_[node] = {Role::collection, Role::delivery};
    }
  }
}

bool Totals::applies(const Network& network) {
  return network.features().has_any(barring_features |
                                    Features{Feature::max_length, Feature::max_distance,
                                             Feature::max_stops, Feature::closed_legs});
}

inline bool Totals::is_barred(int kind, int from, int to) const {
  return network_.is_barred(kind, to) || (roles_[from].shuts_out & roles_[to].is) != 0;
}

inline void Totals::extend(Sum& sum, int kind, int from, int to) const {
  const std::int32_t leg = network_.distance(from, to);
  sum.distance += leg;
  sum.service += service_[to];
  sum.stops += static_cast<int>(network_.is_customer(to));
  sum.reloads += static_cast<int>(network_.is_reload(to));
  sum.barred +=
      static_cast<int>(leg == terms_[kind].closed || (may_bar_ && is_barred(kind, from, to)));
}

inline Cost Totals::overlength(const Sum& sum, int kind) const {
  return positive_part(sum.distance + sum.service - terms_[kind].length.most) +
         positive_part(sum.distance - terms_[kind].distance.most);
}

inline int Totals::too_many(const Sum& sum, int kind) const {
  return std::max(0, sum.stops - terms_[kind].stops) +
         std::max(0, sum.reloads - terms_[kind].reloads);
}

void Totals::update(const RouteChange& route) {
  int here = route.last_kept_head();
  for (Sum sum = heads_[here]; const int node : route.new_heads()) {
    extend(sum, route.kind, std::exchange(here, node), node);
    heads_[node] = sum;
  }
  int next = route.first_kept_tail();
  for (Sum sum = rests_[next]; const int node : Backwards{route.new_tails()}) {
    extend(sum, route.kind, node, std::exchange(next, node));
    rests_[node] = sum;
  }
}

void Totals::measure(const RouteChange& route, Excess& excess, bool& doubtful) const {
  const int kind = route.kind;
  const Sum sum = heads_[route.nodes.back()].then(rests_[route.nodes.back()]);
  excess[Limit::length] = overlength(sum, kind);
  excess[Limit::stops] = too_many(sum, kind);
  excess[Limit::barred] = sum.barred;
  doubtful |= sum.distance + sum.service > terms_[kind].length.safe ||
              sum.distance > terms_[kind].distance.safe;
}

double Totals::penalty(const Splice& splice, const PenaltyWeights& weights) const {
  const int kind = splice.kind;
  Sum sum = heads_[splice.head];
  int here = splice.head;
  for (const int node : splice.middle) extend(sum, kind, std::exchange(here, node), node);
  extend(sum, kind, here, splice.tail);
  sum = sum.then(rests_[splice.tail]);
  return weights[Limit::length] * static_cast<double>(overlength(sum, kind)) +
         weights[Limit::stops] * too_many(sum, kind) + weights[Limit::barred] * sum.barred;
}

}  // namespace ruta
