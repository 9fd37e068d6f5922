#include "ruta/search/solve.hpp"

#include <stdexcept>

#include "ruta/models/capacity_model.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/impossibility.hpp"
#include "ruta/search/enumeration/enumeration.hpp"
#include "ruta/search/fast/fast_search.hpp"
#include "ruta/search/fast/strategy/start.hpp"
#include "ruta/search/gap.hpp"
#include "ruta/search/pacing.hpp"
#include "ruta/search/paper/paper_search.hpp"
#include "ruta/search/proofs.hpp"
#include "ruta/search/run.hpp"
#include "ruta/search/settings.hpp"

namespace ruta {
namespace {

/// The paper's method has no repair of its own, so it borrows the other preset's.
void search_paper_from_repair(Run& run) {
  Worker worker(run, 0);
  const std::optional<VehicleRoutes> repaired = find_start(worker);
  if (!repaired) return;
  run.set_initial(by_vehicle(run.instance(), *repaired));
  search_paper(run);
}

void search(Run& run) {
  if (run.options().preset == Preset::fast) return search_fast(run);
  if (run.options().initial) return search_paper_from_repair(run);
  if (search_paper(run) || run.side_features().empty() || run.overdue()) return;
  run.note("Gecode found no allocation within its limits, so the start is that of `preset` fast");
  search_paper_from_repair(run);
}

void search_within_limits(Run& run, bool has_limit) {
  if (run.options().gap) return close_gap(run, search);
  if (run.options().preset == Preset::paper) return search(run);
  if (!has_limit) return search_while_it_pays(run, search);
  search(run);
  note_if_cut_short(run);
}

void find_plan(Run& run, bool has_limit) {
  const Options& options = run.options();
  if (run.instance().customers().empty()) {
    run.offer({}, 0);
    run.declare_optimal();
  } else if (options.preset == Preset::paper || !options.uses(Lever::enumeration) ||
             !solve_by_enumeration(run)) {
    search_within_limits(run, has_limit);
  }
}

void finish(Run& run) {
  Record& record = run.record();
  prove_orders(run);
  // The bound is on the stops that must be served, and would mislead where others are.
  const Instance& instance = run.instance();
  if (instance.required_customers().size() < instance.customers().size()) {
    record.fleet_proved_minimal = false;
  } else if (routes_in_use(record.routes) <= fleet_lower_bound(instance)) {
    record.fleet_proved_minimal = true;
  }
  if (record.lower_bound >= record.cost &&
      (!run.options().fewest_vehicles || record.fleet_proved_minimal))
    record.proved_optimal = true;
  for (std::size_t index = 0; record.proved_optimal && index < record.routes.size(); ++index)
    record.proofs[index].order_proved_optimal = !record.routes[index].empty();
  if (const auto found = violations(run.instance(), record.routes, record.amounts);
      !found.empty()) {
    throw std::logic_error("the search made an invalid solution: " + found.front());
  }
}

/// The search is led by distances. Where those cost nothing and limit nothing, the same problem
/// with travel times in their place leads it better.
std::optional<Instance> with_times_for_distances(const Instance& instance, const Options& options) {
  using enum Feature;
  const auto is_paid_by_time_alone = [](const Fleet::Kind& kind) {
    return kind.terms.cost_per_distance == 0 && kind.terms.cost_per_time > 0;
  };
  if (instance.problem().travel_times.empty() ||
      !std::ranges::all_of(instance.fleet().kinds(), is_paid_by_time_alone) ||
      features_of(instance).has_any(
          {own_speeds, profiles, closed_legs, max_length, max_distance, max_odometer}) ||
      instance.balances(Balance::Measure::distance) || !options.model.plugins.empty())
    return std::nullopt;
  Problem problem = instance.problem();
  problem.metric = Metric::matrix;
  problem.distances = problem.travel_times;
  if (problem.balance) problem.balance->weight = instance.balance_weight();
  return Instance(std::move(problem));
}

/// Puts them in the options. Flattening counts toward a time limit that the user has set, and not
/// toward one that was picked for the search.
SideProblem with_side_constraints(const Instance& instance, Options& options, bool has_time_limit,
                                  const std::stop_token& stop) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point started = options.started.value_or(Clock::now());
  const double seconds = has_time_limit ? options.time_limit.value_or(unlimited) : unlimited;
  options.model.seed = options.seed;
  SideProblem problem(instance, options.model, [=] {
    return stop.stop_requested() ||
           std::chrono::duration<double>(Clock::now() - started).count() > seconds;
  });
  options.model = problem.options();
  options.started = has_time_limit || options.model.constraints.empty() ? started : Clock::now();
  return problem;
}

}  // namespace

Record solve(const Instance& instance, const Options& options, const ProgressCallback& on_progress,
             std::stop_token stop) {
  Options effective = effective_options(instance, options);
  reject_if_impossible(instance);
  const std::optional<Instance> by_time = with_times_for_distances(instance, effective);
  const SideProblem problem = with_side_constraints(by_time ? *by_time : instance, effective,
                                                    options.time_limit.has_value(), stop);
  Run run(problem.instance(), std::move(effective), on_progress, std::move(stop));
  Record& record = run.record();
  record.version = RUTA_VERSION;
  record.options = settings_of(problem.instance(), run.options());

  if (instance.has_splits() && !run.side_features().empty())
    throw InputError(
        "a side constraint gives each stop one vehicle, so it cannot be used with `split`");
  if (options.preset == Preset::paper) require_paper_support(run);
  translating_gecodes_errors([&] { find_plan(run, options.time_limit || options.iterations); });
  if (record.status == Status::feasible) {
    finish(run);
  } else if (!run.interrupted()) {
    problem.rethrow_failure();
  }
  record.interrupted = run.interrupted();
  record.statistics.total_seconds = run.seconds();
  return std::move(record);
}

}  // namespace ruta
