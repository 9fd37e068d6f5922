#include "ruta/evaluation/evaluator.hpp"

#include "ruta/problem/splitting.hpp"
#include "ruta/problem/walk/history.hpp"

namespace ruta {

Evaluator::Evaluator(const Network& network)
    : network_(network),
      links_(network.size(), network.kinds()),
      has_locks_(network.has(Feature::locks)),
      may_refund_(RunningCosts::may_be_negative(network)),
      times_shifts_(Schedule::applies(network)) {
  const Instance& instance = network.instance();
  // Segments know nothing of a past that was otherwise than they would have planned it.
  const bool is_underway = network.has(Feature::underway);
  if (network.has(Feature::windows) && !is_underway) timing_.emplace(network);
  if (Totals::applies(network)) totals_.emplace(network);
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    if (Cargo::applies(network, dimension)) cargo_.emplace_back(network, dimension);
  }
  if (network.has_companions()) companions_.emplace(network);
  if (const std::vector<Conflict> rules = conflicts_in_rules(network); !rules.empty())
    rules_.emplace(network, rules);
  if (RunningCosts::applies(network)) running_costs_.emplace(network);
  if (network.features().has_any(duration_features) && !is_underway) duration_.emplace(network);
  if (Punctuality::applies(network)) punctuality_.emplace(network);
  if (instance.is_walked()) {
    simulation_.emplace(network, links_);
    forecast_.emplace(network);
  } else if (times_shifts_ && !(duration_ && Duration::is_always_exact(network))) {
    if (!network.features().has_any(priced_duration_features))
      earliest_days_.emplace(network, links_, Schedule::Aim::earliest_end);
    if (duration_) shortest_days_.emplace(network, links_, Schedule::Aim::shortest_day);
  }
  if (network.has(Feature::precedences)) precedences_.emplace(network);
  if (network.has(Feature::empty_returns)) unloading_.emplace(network);
  if (network.has(Feature::change_costs)) changes_.emplace(network);
  if (network.has(Feature::balance)) balancing_.emplace(network);
  if (network.has_splits()) units_.resize(network.size(), 1);
  has_orders_or_drivers_ = precedences_ || unloading_ || changes_ || balancing_ || is_underway;
  const bool binds_all = totals_ || !cargo_.empty() || running_costs_ || times_shifts_ ||
                         has_locks_ || has_orders_or_drivers_;
  has_others_ = binds_all || companions_ || rules_ || network.has_shipments();
  has_rules_only_ = !timing_ && !binds_all;
}

void Evaluator::set_units(int node, Load units, Load priced) {
  units_[node] = units;
  links_.forget(node);
  for (Cargo& cargo : cargo_) cargo.set_units(node, units, priced);
  if (balancing_) balancing_->set_units(node, units);
}

void Evaluator::set_learnt(std::span<const Conflict> conflicts) {
  learnt_.reset();
  learnt_sums_.clear();
  std::vector<Conflict> among_parts;
  for (const Conflict& conflict : conflicts) {
    if (conflict.is_sum()) {
      learnt_sums_.emplace_back(network_, conflict);
    } else {
      among_parts.push_back(conflict);
    }
  }
  if (!among_parts.empty()) learnt_.emplace(network_, among_parts);
  has_others_ = true;
  links_ = RouteLinks(network_.size(), network_.kinds());
}

RouteChange Evaluator::summarise(int kind, std::span<const int> nodes) {
  const RouteChange route = links_.note(kind, nodes);
  if (timing_) timing_->update(route);
  if (totals_) totals_->update(route);
  for (Cargo& cargo : cargo_) cargo.update(route);
  if (companions_) companions_->update(route);
  if (rules_) rules_->update(route);
  if (learnt_) learnt_->update(route);
  for (WeightedSum& sum : learnt_sums_) sum.update(route);
  if (running_costs_) running_costs_->update(route);
  if (duration_) duration_->update(route);
  if (earliest_days_) earliest_days_->update(route);
  if (shortest_days_) shortest_days_->update(route);
  if (punctuality_) punctuality_->update(route);
  if (simulation_) simulation_->update(route);
  if (!has_orders_or_drivers_) return route;
  if (precedences_) precedences_->update(route);
  if (unloading_) unloading_->update(route);
  if (changes_) changes_->update(route);
  if (balancing_) balancing_->update(route);
  return route;
}

inline std::int64_t Evaluator::learnt_excess(const Splice& splice) const {
  std::int64_t excess = learnt_ ? side_units_per_stop * learnt_->excess(splice) : 0;
  for (const WeightedSum& sum : learnt_sums_) excess += sum.excess(splice);
  return excess;
}

ShiftFinding Evaluator::bound_on_walk(const Splice& splice, const auto& is_enough) const {
  const Punctuality::Lateness late =
      punctuality_ ? punctuality_->of(splice) : Punctuality::Lateness{};
  const auto warp = static_cast<Time>(std::min(late.warp * network_.time_unit().scale(), 0x1p50));
  ShiftFinding least{.excess = warp, .cost = late.cost};
  if (!duration_ || is_enough(least)) return least;
  least = duration_->of(splice).finding;
  least.excess = std::max(least.excess, warp);
  least.cost += late.cost;
  return least;
}

Evaluator::Slope Evaluator::slope(const Finding& route, int node, int delivery) const {
  if (!balancing_) return {};
  const double rate = balancing_->slope(route.measure);
  return {rate * balancing_->per_length(),
          rate * (balancing_->of_node(node) + balancing_->of_node(delivery))};
}

/// For collections that are not unloaded, and deliveries whose goods are elsewhere.
int Evaluator::barred_by_goods(const Splice& splice) const {
  const int barred = unloading_ && unloading_->ends_loaded(splice) ? 1 : 0;
  if (network_.instance().history(splice.kind) == nullptr ||
      network_.kind(splice.kind).reloads.empty())
    return barred;
  links_.spell_out(splice, spelt_out_);
  for (int& node : spelt_out_) node = network_[node].stop;
  const std::span stops = std::span(spelt_out_).subspan(1, spelt_out_.size() - 2);
  return barred + static_cast<int>(misloaded_stops(network_.instance(), splice.kind, stops).size());
}

double Evaluator::for_orders_and_drivers(const Splice& splice,
                                         const PenaltyWeights& weights) const {
  double charge = weights[Limit::barred] * barred_by_goods(splice);
  if (precedences_)
    charge += weights[Limit::rules] * static_cast<double>(precedences_->excess(splice));
  if (changes_) charge += changes_->cost(splice);
  if (balancing_ && !balancing_->is_by_duration())
    charge += balancing_->charge(balancing_->measure(splice));
  return charge;
}

bool Evaluator::is_checked(int kind, std::span<const int> nodes) const {
  const Instance& instance = network_.instance();
  VehicleRoute stops{network_.to_stops(Route(nodes.begin(), nodes.end())), kind};
  if (units_.empty()) return keeps_limits(instance, stops, kind);
  for (const int node : nodes) stops.units.push_back(units_[node]);
  return keeps_limits(instance, stops, kind, amounts_of(instance, {stops}).front());
}

/// Asks the quicker resources first, and stops at a lower bound that is enough.
inline ShiftFinding Evaluator::time_shift(const Splice& splice, const auto& is_enough,
                                          Care care) const {
  if (simulation_) {
    const ShiftFinding likely = forecast_->of(splice, bound_on_walk(splice, is_enough));
    return care == Care::guess || is_enough(likely) ? likely : simulation_->of(splice);
  }
  if (duration_) {
    const auto [least, is_exact] = duration_->of(splice);
    if (is_exact || is_enough(least)) return least;
  }
  ShiftFinding day;
  if (earliest_days_) day = earliest_days_->of(splice);
  if (shortest_days_ && (!earliest_days_ || day.is_too_long)) day = shortest_days_->of(splice);
  return day;
}

Evaluator::Finding Evaluator::measure(int kind, std::span<const int> nodes, bool overloaded) {
  const RouteChange route = summarise(kind, nodes);
  Finding found;
  Excess& excess = found.excess;
  bool doubtful = false;
  if (timing_) excess[Limit::time_warp] = timing_->measure(route, doubtful);
  if (times_shifts_) {
    const auto never = [](const auto&) { return false; };
    const ShiftFinding day = simulation_ ? simulation_->of(route.as_splice())
                                         : time_shift(route.as_splice(), never, Care::exact);
    if (forecast_) forecast_->note(nodes, bound_on_walk(route.as_splice(), never), day);

    excess[Limit::time_warp] = std::max(excess[Limit::time_warp], day.excess);
    found.cost = day.cost;
    found.waiting = day.waiting;
    found.avoidable = day.avoidable;
    if (balancing_) found.measure = balancing_->measure(day.duration);
    doubtful = day.doubtful;
  }
  if (totals_) totals_->measure(route, excess, doubtful);
  for (const Cargo& cargo : cargo_) excess[Limit::cargo] += cargo.measure(route, doubtful);
  if (running_costs_) {
    const RunningCosts::Result sums = running_costs_->of(route.as_splice());
    excess[Limit::time_warp] += sums.overdriving;
    excess[Limit::length] += sums.overlength;
    excess[Limit::barred] += sums.closed_legs;
    found.cost += sums.cost;
    doubtful |= sums.doubtful;
  }
  if (has_orders_or_drivers_) {
    excess[Limit::barred] += barred_by_goods(route.as_splice());
    if (precedences_) excess[Limit::rules] = precedences_->excess(route.as_splice());
    const double changes = changes_ ? changes_->cost(route.as_splice()) : 0;
    found.cost += changes;
    found.avoidable += changes;
    if (balancing_ && !balancing_->is_by_duration())
      found.measure = balancing_->measure(route.as_splice());
  }
  // The summaries give a route the benefit of the rounding, and the checker has the last word.
  if (doubtful && !overloaded && excess == Excess{})
    excess[Limit::rounding] = is_checked(kind, nodes) ? 0 : 1;
  if (companions_) excess[Limit::rules] += companions_->measure(route);
  if (rules_) excess[Limit::rules] += rules_->excess(route.as_splice());
  excess[Limit::side] = learnt_excess(route.as_splice());
  return found;
}

inline double Evaluator::for_running(const Splice& splice, const PenaltyWeights& weights) const {
  const RunningCosts::Result sums = running_costs_->of(splice);
  return sums.cost + weights[Limit::time_warp] * static_cast<double>(sums.overdriving) +
         weights[Limit::length] * static_cast<double>(sums.overlength) +
         weights[Limit::barred] * sums.closed_legs;
}

/// The part that may be negative comes first, so that the sum only grows from there.
double Evaluator::with_refund(const Splice& splice, const PenaltyWeights& weights, double enough,
                              Care care) const {
  if (splice.is_unused()) return 0;
  const double running = for_running(splice, weights);
  const double room = enough - running;
  double rest = room > 0 ? lateness(splice, weights, room) : 0;
  if (rest < room) rest = with_others(rest, splice, weights, room, care);
  // A part that fills the room may have been cut short, so rounding must not let it pass.
  return rest >= room ? std::max(running + rest, enough) : running + rest;
}

double Evaluator::with_others(double lateness, const Splice& splice, const PenaltyWeights& weights,
                              double enough, Care care) const {
  if (splice.is_unused()) return 0;
  const auto is_locked = [this](int node) { return network_[node].is_locked; };
  if (has_locks_ && (is_locked(splice.tail) || std::ranges::any_of(splice.middle, is_locked)))
    return std::max(prohibitive, enough);
  double penalty = totals_ ? totals_->penalty(splice, weights) : 0;
  for (const Cargo& cargo : cargo_)
    penalty += weights[Limit::cargo] * static_cast<double>(cargo.excess(splice));
  if (companions_)
    penalty += weights[Limit::rules] * static_cast<double>(companions_->excess(splice));
  penalty += weights[Limit::side] * static_cast<double>(learnt_excess(splice));
  if (rules_) penalty += weights[Limit::rules] * static_cast<double>(rules_->excess(splice));
  if (has_orders_or_drivers_) penalty += for_orders_and_drivers(splice, weights);
  if (running_costs_ && !may_refund_ && penalty + lateness < enough)
    penalty += for_running(splice, weights);
  if (!times_shifts_ || penalty + lateness >= enough) return penalty + lateness;
  const auto with = [&](const ShiftFinding& day) {
    const bool is_balanced = balancing_ && balancing_->is_by_duration();
    return penalty + day.cost +
           (is_balanced ? balancing_->charge(balancing_->measure(day.duration)) : 0) +
           std::max(lateness, weights[Limit::time_warp] * static_cast<double>(day.excess));
  };
  const auto is_enough = [&](const ShiftFinding& least) { return with(least) >= enough; };
  return with(time_shift(splice, is_enough, care));
}

}  // namespace ruta
