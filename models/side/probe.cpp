#include "ruta/models/side/probe.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "ruta/models/allocation_space.hpp"

namespace ruta::models {
namespace {

using Gecode::Int::BoolView;
using Gecode::Int::IntView;

/// Gecode's own halving overflows on a variable that has no range. Such a one is mostly near its
/// least value, so the lower part at most doubles that.
Gecode::IntValBranch in_halves(bool is_lower_first) {
  const auto middle = [=](const Gecode::Space& /*home*/, const Gecode::IntVar& it, int /*index*/) {
    const int half = std::midpoint(it.min(), it.max());
    return is_lower_first && it.min() >= 0 && it.min() < half / 2 ? 2 * it.min() : half;
  };
  const auto commit = [=](Gecode::Space& home, unsigned alternative, const Gecode::IntVar& it,
                          int /*index*/, int value) {
    Gecode::rel(home, it, (alternative == 0) == is_lower_first ? Gecode::IRT_LQ : Gecode::IRT_GR,
                value);
  };
  return Gecode::INT_VAL(middle, commit);
}

bool is_open(const auto& variable) {
  return !variable.assigned() && variable.degree() > 0;
}

template <class Args, class Array>
Args still_open(const Array& variables) {
  Args open;
  for (const auto& variable : variables) {
    if (is_open(variable)) open << variable;
  }
  return open;
}

}  // namespace

Probe::Probe(const SideRoot& root, Statistics& statistics) : Probe(root, *root.space, statistics) {
  ++statistics_.cp_queries;
}

Probe::Probe(const SideRoot& root, SideSpace& space, Statistics& statistics)
    : root_(root), statistics_(statistics) {
  Gecode::CloneStatistics work;
  space_ = space.adopt(space.home().clone(work));
}

bool Probe::may_serve(int vehicle, int stop) const {
  const int index = root_.vehicle_of[stop];
  const int served = root_.serves[stop].empty() ? nowhere : root_.serves[stop][vehicle];
  return (index == nowhere || variable(index).in(root_.first_vehicle + vehicle)) &&
         (served == nowhere || !space_->booleans[served].zero());
}

bool Probe::must_serve(int vehicle, int stop) const {
  const int index = root_.vehicle_of[stop];
  const int served = root_.serves[stop].empty() ? nowhere : root_.serves[stop][vehicle];
  return (index != nowhere && variable(index).assigned() &&
          variable(index).val() == root_.first_vehicle + vehicle) ||
         (served != nowhere && space_->booleans[served].one());
}

void Probe::put(int vehicle, int stop) {
  fix(root_.vehicle_of[stop], root_.first_vehicle + vehicle);
  for (int other = 0; const int served : root_.serves[stop]) {
    const int value = other++ == vehicle ? 1 : 0;
    if (served != nowhere && !home().failed())
      check(BoolView(space_->booleans[served]).eq(home(), value));
  }
}

void Probe::bar(int vehicle, int stop) {
  const int index = root_.vehicle_of[stop];
  const int served = root_.serves[stop].empty() ? nowhere : root_.serves[stop][vehicle];
  if (index != nowhere && !home().failed())
    check(IntView(variable(index)).nq(home(), root_.first_vehicle + vehicle));
  if (served != nowhere && !home().failed()) check(BoolView(space_->booleans[served]).zero(home()));
}

void Probe::leave_unused(int vehicle) {
  for (const std::vector<int>& loads : root_.load) fix(loads[vehicle], 0);
  for (const int stop : root_.watched) bar(vehicle, stop);
}

bool Probe::attempt(const std::function<void(Probe&)>& change) {
  if (!propagate()) return false;
  Probe trial = clone();
  change(trial);
  if (!trial.propagate()) return false;
  space_ = std::move(trial.space_);
  return true;
}

void Probe::restrict(int index, int least, int most) {
  if (index == nowhere || home().failed()) return;
  IntView view(variable(index));
  if (least == most) return check(view.eq(home(), least));
  check(view.gq(home(), least));
  if (!home().failed()) check(view.lq(home(), most));
}

int Probe::fix_nearest(int index, int value) {
  if (index == nowhere || home().failed()) return 0;
  int nearest = variable(index).min();
  for (Gecode::IntVarRanges range(variable(index)); range(); ++range) {
    const int candidate = std::clamp(value, range.min(), range.max());
    if (std::abs(candidate - value) < std::abs(nearest - value)) nearest = candidate;
  }
  fix(index, nearest);
  return std::abs(nearest - value);
}

bool Probe::propagate() {
  Gecode::StatusStatistics work;
  const bool is_alive = home().status(work) != Gecode::SS_FAILED;
  statistics_.cp_propagations += static_cast<std::int64_t>(work.propagate);
  return is_alive;
}

double Probe::least_cost() const {
  if (root_.cost == nowhere) return 0;
  const Gecode::IntVar cost = variable(root_.cost);
  return root_.cost_unit * (root_.cost_unit > 0 ? cost.min() : cost.max());
}

/// The variables of different routes seldom meet. Going by recent failures, with restarts, finds
/// the route that is at fault, where a fixed order would try it anew for all values of the others.
void Probe::branch_on(const Gecode::IntVarArgs& integers,
                      const Gecode::BoolVarArgs& booleans) const {
  if (integers.size() > 0)
    Gecode::branch(home(), integers, Gecode::INT_VAR_CHB_SIZE_MAX(), in_halves(true));
  if (booleans.size() > 0)
    Gecode::branch(home(), booleans, Gecode::BOOL_VAR_CHB_MAX(), Gecode::BOOL_VAL_MIN());
}

void Probe::branch_on_the_rest() {
  branch_on(still_open<Gecode::IntVarArgs>(space_->own_integers) +
                still_open<Gecode::IntVarArgs>(space_->integers),
            still_open<Gecode::BoolVarArgs>(space_->own_booleans));
  if (root_.cost == nowhere || variable(root_.cost).assigned()) return;
  Gecode::branch(home(), variable(root_.cost), in_halves(root_.cost_unit > 0));
}

Verdict Probe::find_solution(const Effort& effort, std::unique_ptr<SideSpace>& solution) {
  for (std::int64_t cutoff = 10; failures_ <= effort.failures; cutoff *= 2) {
    if (!propagate()) return Verdict::infeasible;
    const Effort share{std::min(cutoff, effort.failures - failures_), effort.should_stop};
    EffortStop stop(share);
    Gecode::Search::Options limits;
    limits.stop = &stop;
    Gecode::DFS<Gecode::Space> engine(&home(), limits);
    Gecode::Space* const found = engine.next();
    add_work(statistics_, engine.statistics());
    failures_ += 1 + static_cast<std::int64_t>(engine.statistics().fail);
    if (found != nullptr) solution = space_->adopt(found);
    if (found != nullptr || !engine.stopped())
      return found != nullptr ? Verdict::feasible : Verdict::infeasible;
    if (effort.should_stop && effort.should_stop()) break;
  }
  return Verdict::unknown;
}

/// Propagation's bound is often met, so that is tried first. Then the range is halved.
Verdict Probe::find_cheapest(const Effort& effort, std::unique_ptr<SideSpace>& best) {
  const int sign = root_.cost_unit > 0 ? 1 : -1;
  const auto keep_up_to = [&](Probe& probe, std::int64_t most) {
    Gecode::rel(probe.home(), probe.variable(root_.cost),
                sign > 0 ? Gecode::IRT_LQ : Gecode::IRT_GQ, static_cast<int>(sign * most));
  };
  std::int64_t least = sign > 0 ? variable(root_.cost).min() : -variable(root_.cost).max();
  for (std::int64_t aim = least; true;) {
    const std::int64_t found = std::int64_t{sign} * best->integers[root_.cost].val();
    if (least >= found) return Verdict::feasible;
    aim = std::min(aim, found - 1);
    Probe trial = clone();
    trial.failures_ = failures_;
    keep_up_to(trial, aim);
    const Verdict verdict = trial.find_solution(effort, best);
    failures_ = trial.failures_;
    if (verdict == Verdict::unknown) return verdict;
    if (verdict == Verdict::infeasible) least = aim + 1;
    aim = std::midpoint(least, std::int64_t{sign} * best->integers[root_.cost].val());
  }
}

Verdict Probe::complete(const Effort& effort) {
  if (!propagate()) return Verdict::infeasible;
  branch_on_the_rest();
  if (home().status() == Gecode::SS_SOLVED) return Verdict::feasible;
  std::unique_ptr<SideSpace> best;
  Verdict verdict = find_solution(effort, best);
  // A cost that may not be the least is not the plan's.
  if (verdict == Verdict::feasible && root_.cost != nowhere) verdict = find_cheapest(effort, best);
  if (verdict == Verdict::feasible) space_ = std::move(best);
  return verdict;
}

bool Probe::has_open_variables(std::span<const int> stops) const {
  return std::ranges::any_of(stops, [&](int stop) {
    return std::ranges::any_of(root_.own[stop].integers,
                               [&](int it) { return is_open(space_->own_integers[it]); }) ||
           std::ranges::any_of(root_.own[stop].booleans,
                               [&](int it) { return is_open(space_->own_booleans[it]); });
  });
}

Verdict Probe::complete_stops(std::span<const int> stops, const Effort& effort) {
  if (!propagate()) return Verdict::infeasible;
  if (!has_open_variables(stops)) return Verdict::feasible;
  Gecode::IntVarArgs integers;
  Gecode::BoolVarArgs booleans;
  for (const int stop : stops) {
    for (const int index : root_.own[stop].integers) integers << space_->own_integers[index];
    for (const int index : root_.own[stop].booleans) booleans << space_->own_booleans[index];
  }
  branch_on(still_open<Gecode::IntVarArgs>(integers), still_open<Gecode::BoolVarArgs>(booleans));
  failures_ = 0;
  std::unique_ptr<SideSpace> solution;
  const Verdict verdict = find_solution(effort, solution);
  if (solution) space_ = std::move(solution);
  return verdict;
}

Verdict Probe::complete_by_routes(std::span<const Route> routes, const Effort& effort) {
  if (!propagate()) return Verdict::infeasible;
  if (!has_open_variables(root_.watched)) return complete(effort);
  Probe hasty = clone();
  for (const Route& route : routes) {
    if (hasty.complete_stops(route, effort) == Verdict::feasible) continue;
    // The values chosen for earlier routes may be to blame.
    const Verdict alone = clone().complete_stops(route, effort);
    return alone == Verdict::feasible ? complete(effort) : alone;
  }
  const double least = least_cost();
  if (hasty.complete(effort) != Verdict::feasible || hasty.least_cost() > least)
    return complete(effort);
  space_ = std::move(hasty.space_);
  return Verdict::feasible;
}

}  // namespace ruta::models
