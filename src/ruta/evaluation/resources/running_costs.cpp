#include "ruta/evaluation/resources/running_costs.hpp"

#include <cmath>
#include <utility>

namespace ruta {

bool RunningCosts::may_be_negative(const Network& network) {
  for (int kind = 0; kind < network.kinds(); ++kind) {
    if (network.wage(kind) > 0 && network.kind(kind).pace == 0) return true;
  }
  return network.has(Feature::profiles);
}

/// CostRates miss nothing where all vehicles have one wage, drive at steady speeds, do not
/// reload and visit no stop twice.
bool RunningCosts::applies(const Network& network) {
  const Features features = network.features();
  if (may_be_negative(network) ||
      features.has_any({Feature::service_costs, Feature::max_driving_time, Feature::max_odometer}))
    return true;
  for (int kind = 1; kind < network.kinds(); ++kind) {
    if (network.wage(kind) != network.wage(0)) return true;
  }
  return features.has(Feature::wages) &&
         features.has_any({Feature::handling, Feature::reloads, Feature::splits});
}

RunningCosts::RunningCosts(const Network& network)
    : network_(network),
      per_unit_(static_cast<double>(network.distance_unit().unit()) /
                network.instance().cost_scale()),
      charged_(network.size()),
      heads_(network.size()),
      rests_(network.size()) {
  const Instance& instance = network.instance();
  const TimeUnit& unit = network.time_unit();
  const double per_money = network.rates().per_money;
  for (int index = 0; index < network.kinds(); ++index) {
    const Vehicle& vehicle = instance.fleet().kinds()[index].terms;
    const double per_distance = per_money * vehicle.cost_per_distance;
    terms_.push_back(
        {.vehicle = &vehicle,
         .per_length = (vehicle.profile ? 0 : per_distance * per_unit_) - network.kind(index).rate,
         .per_distance = vehicle.profile ? per_distance : 0,
         .wage = network.wage(index),
         .per_service = per_money * vehicle.cost_per_service / unit.scale(),
         .driving = unit.bound(vehicle.max_driving_time),
         .reads_own_legs = vehicle.profile || vehicle.max_odometer != unlimited});
  }
  for (int node = network.kinds(); node < network.customer(network.customer_count()); ++node) {
    const double service = instance.problem().stops[network[node].stop].service;
    charged_[node] = network.rates().per_service * service;
  }
}

void RunningCosts::add_own_leg(int kind, int from, int to, Sum& sum) const {
  const Instance& instance = network_.instance();
  const Terms& terms = terms_[kind];
  const auto [origin, goal] = std::pair(network_[from].stop, network_.stop_reached(to));
  const double distance = instance.true_leg(kind, origin, goal).distance;
  if (distance == unlimited) {
    sum.closed_legs = terms.vehicle->profile ? 1 : 0;  // Totals counts the others.
    return;
  }
  sum.distance = distance;
  sum.cost += terms.per_distance * distance;
  if (!network_.is_depot(to)) sum.service = instance.problem().stops[goal].service;
  if (terms.vehicle->max_odometer != unlimited)
    sum.odometer = instance.shown_distance(kind, origin, goal);
}

[[gnu::always_inline]] inline RunningCosts::Sum RunningCosts::leg(int kind, int from,
                                                                  int to) const {
  const Terms& terms = terms_[kind];
  const Time drive = network_.travel_time(kind, from, to);
  const Time service = network_.service_time(kind, from, to);
  const double paid_service = network_.is_reload(to) ? 0 : terms.per_service;
  Sum sum{.cost = terms.per_length * network_.distance(from, to) +
                  terms.wage * static_cast<double>(drive + service) +
                  paid_service * static_cast<double>(service) - charged_[to],
          .driving = drive};
  if (terms.reads_own_legs) add_own_leg(kind, from, to, sum);
  return sum;
}

void RunningCosts::update(const RouteChange& route) {
  for (int here = route.last_kept_head(); const int node : route.new_heads()) {
    heads_[node] = heads_[here].then(leg(route.kind, here, node));
    here = node;
  }
  for (int next = route.first_kept_tail(); const int node : Backwards{route.new_tails()}) {
    rests_[node] = leg(route.kind, node, next).then(rests_[next]);
    next = node;
  }
}

RunningCosts::Result RunningCosts::of(const Splice& splice) const {
  const int kind = splice.kind;
  Sum sum = heads_[splice.head];
  int here = splice.head;
  for (const int node : splice.middle) sum = sum.then(leg(kind, std::exchange(here, node), node));
  sum = sum.then(leg(kind, here, splice.tail)).then(rests_[splice.tail]);
  const Terms& terms = terms_[kind];
  Result result{.cost = exactly_summable(sum.cost),
                .overdriving = positive_part(sum.driving - terms.driving.most),
                .closed_legs = sum.closed_legs,
                .doubtful = sum.driving > terms.driving.safe};
  if (terms.reads_own_legs) judge_lengths(*terms.vehicle, sum, result);
  return result;
}

void RunningCosts::judge_lengths(const Vehicle& vehicle, const Sum& sum, Result& result) const {
  // Sums of doubles are taken to be this exact, and within it the checker decides.
  constexpr double noise = 1e-12;
  const auto judge = [&](double length, double limit) {
    if (length * (1 + noise) <= limit) return;
    const double over = std::clamp((length * (1 - noise) - limit) / per_unit_, 0.0, 1e15);
    result.overlength += static_cast<Cost>(std::ceil(over));
    result.doubtful = true;
  };
  judge(sum.odometer, vehicle.max_odometer);
  if (!vehicle.profile) return;  // Totals judges the others.
  const Instance& instance = network_.instance();
  judge(sum.distance, vehicle.max_distance);
  judge(sum.distance + (instance.length_includes_service() ? sum.service : 0),
        instance.problem().max_length);
}

}  // namespace ruta
