#include "ruta/evaluation/evaluator.hpp"

namespace ruta {

Evaluator::Evaluator(const Network& network)
    : network_(network),
      links_(network.size(), network.kinds()),
      has_locks_(network.has(Feature::locks)),
      may_refund_(RunningCosts::may_be_negative(network)),
      times_shifts_(Schedule::applies(network)) {
  const Instance& instance = network.instance();
  if (network.has(Feature::windows)) timing_.emplace(network);
  if (Totals::applies(network)) totals_.emplace(network);
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    if (Cargo::applies(network, dimension)) cargo_.emplace_back(network, dimension);
  }
  if (network.has_companions()) companions_.emplace(network);
  if (const std::vector<Conflict> rules = conflicts_in_rules(network); !rules.empty())
    rules_.emplace(network, rules);
  if (RunningCosts::applies(network)) running_costs_.emplace(network);
  if (network.features().has_any(duration_features)) duration_.emplace(network);
  if (times_shifts_ && !(duration_ && Duration::is_always_exact(network))) {
    if (!network.has(Feature::wages))
      earliest_days_.emplace(network, links_, Schedule::Aim::earliest_end);
    if (duration_) shortest_days_.emplace(network, links_, Schedule::Aim::shortest_day);
  }
  const bool binds_all =
      totals_ || !cargo_.empty() || running_costs_ || times_shifts_ || has_locks_;
  has_others_ = binds_all || companions_ || rules_ || network.has_shipments();
  has_rules_only_ = !timing_ && !binds_all;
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
  return route;
}

inline std::int64_t Evaluator::learnt_excess(const Splice& splice) const {
  std::int64_t excess = learnt_ ? side_units_per_stop * learnt_->excess(splice) : 0;
  for (const WeightedSum& sum : learnt_sums_) excess += sum.excess(splice);
  return excess;
}

/// Asks the quicker resources first, and stops at a lower bound that is enough.
inline ShiftFinding Evaluator::time_shift(const Splice& splice, const auto& is_enough) const {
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
    const ShiftFinding day = time_shift(route.as_splice(), [](const auto&) { return false; });
    excess[Limit::time_warp] = std::max(excess[Limit::time_warp], day.excess);
    found.cost = day.cost;
    found.waiting = day.waiting;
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
  // The summaries give a route the benefit of the rounding, and the checker has the last word.
  if (doubtful && !overloaded && excess == Excess{}) {
    const Route stops = network_.to_stops(Route(nodes.begin(), nodes.end()));
    excess[Limit::rounding] = keeps_limits(network_.instance(), stops, kind) ? 0 : 1;
  }
  if (companions_) excess[Limit::rules] = companions_->measure(route);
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
double Evaluator::with_refund(const Splice& splice, const PenaltyWeights& weights,
                              double enough) const {
  if (splice.is_unused()) return 0;
  const double running = for_running(splice, weights);
  const double room = enough - running;
  double rest = room > 0 ? lateness(splice, weights, room) : 0;
  if (rest < room) rest = with_others(rest, splice, weights, room);
  // A part that fills the room may have been cut short, so rounding must not let it pass.
  return rest >= room ? std::max(running + rest, enough) : running + rest;
}

double Evaluator::with_others(double lateness, const Splice& splice, const PenaltyWeights& weights,
                              double enough) const {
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
  if (running_costs_ && !may_refund_ && penalty + lateness < enough)
    penalty += for_running(splice, weights);
  if (!times_shifts_ || penalty + lateness >= enough) return penalty + lateness;
  const auto with = [&](const ShiftFinding& day) {
    return penalty + day.cost +
           std::max(lateness, weights[Limit::time_warp] * static_cast<double>(day.excess));
  };
  return with(time_shift(splice, [&](const ShiftFinding& least) { return with(least) >= enough; }));
}

}  // namespace ruta
