#include "ruta/search/paper/referee.hpp"

#include <algorithm>
#include <stdexcept>

#include "ruta/problem/bounds.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/tolerance.hpp"

namespace ruta::paper {
namespace {

void require_agreement(bool gecode_admits) {
  if (!gecode_admits) throw std::logic_error("Gecode refused routes that the search had accepted");
}

}  // namespace

Referee::Referee(const Instance& instance, const Options& options, CapacityModel& model,
                 Effort effort)
    : instance_(instance),
      model_(model),
      effort_(std::move(effort)),
      check_(options.cp_check),
      scope_(options.cp_scope),
      has_rules_(!instance.problem().rules.empty()),
      in_doubt_(loads_leave_doubt(instance)),
      ties_routes_(model.has_side_constraints() || instance.fleet().kinds().size() > 1),
      asks_about_whole_(check_ == CpCheck::moves && scope_ == CpScope::full && !ties_routes_ &&
                        !in_doubt_),
      hereditary_(!asks_about_whole_ && std::ranges::count(instance.problem().rules,
                                                           Rule::Kind::together, &Rule::kind) == 0),
      capacity_(instance.dimensions()) {
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    std::ranges::transform(capacity_, kind.terms.capacity, capacity_.begin(), std::ranges::max);
  }
}

bool Referee::admits(const Routes& solution, const Change& change) {
  if (asks_about_whole_) return admits_whole(solution, change);
  return admits_route(change.routes[0]) && admits_route(change.routes[1]);
}

bool Referee::admits(const Routes& solution) {
  if (asks_about_whole_) return model_.admits(solution);
  return std::ranges::all_of(solution, [this](const Route& route) { return admits_route(route); });
}

bool Referee::admits_together(const Routes& solution, const Change& change) {
  return !ties_routes_ || admits_whole(solution, change);
}

bool Referee::admits_together(const Routes& solution) {
  return !ties_routes_ || model_.admits(solution, {}, effort_);
}

bool Referee::admits_route(const Route& route) {
  // Where loads were rounded, Gecode admits a hair more than fits.
  if ((check_ != CpCheck::moves || in_doubt_) && !fits(route)) return false;
  if (check_ != CpCheck::moves && !has_rules_) return true;
  std::optional<bool>& verdict = verdicts_[key_of(route)];
  if (!verdict) verdict = model_.admits_routes({&route, 1});
  return *verdict;
}

void Referee::confirm_accepted(const Routes& solution, const Change& change) {
  if (check_ != CpCheck::accepted) return;
  require_agreement(scope_ == CpScope::full && !model_.has_side_constraints()
                        ? admits_whole(solution, change)
                        : model_.admits_routes(change.routes));
}

void Referee::confirm_accepted(const Routes& solution) {
  if (check_ == CpCheck::accepted) confirm(solution);
}

void Referee::confirm_incumbent(const Routes& solution) {
  if (check_ == CpCheck::incumbent) confirm(solution);
}

bool Referee::fits(const Route& route) const {
  const std::optional<int> max_stops = instance_.problem().max_stops;
  if (max_stops && std::ssize(route) > *max_stops) return false;
  for (int dimension = 0; dimension < instance_.dimensions(); ++dimension) {
    Load load = 0;
    for (const int stop : route) load += instance_.demand(stop, dimension);
    const double capacity = capacity_[dimension];
    const Bound bound = capacity_bound(instance_, dimension, capacity);
    if (load <= bound.safe) continue;
    if (load > bound.most) return false;
    if (exceeds(peak_load(instance_, route)[dimension], capacity)) return false;
  }
  return true;
}

bool Referee::admits_whole(const Routes& solution, const Change& change) {
  changed_ = solution;
  change.apply_to(changed_);
  return model_.admits(changed_, {}, effort_);
}

void Referee::confirm(const Routes& solution) {
  // A side constraint has been asked already, and may run out of time now.
  require_agreement(scope_ == CpScope::full && !model_.has_side_constraints()
                        ? model_.admits(solution)
                        : model_.admits_routes(solution));
}

}  // namespace ruta::paper
