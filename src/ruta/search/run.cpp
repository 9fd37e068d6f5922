#include "ruta/search/run.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "ruta/models/capacity_model.hpp"
#include "ruta/problem/splitting.hpp"

namespace ruta {
namespace {

constexpr double report_interval = 0.1;

/// Checking and writing the solution come after the search, and count toward the time limit.
double seconds_before_output(const Instance& instance, const Options& options) {
  constexpr double seconds_per_stop = 6e-6;
  if (!options.time_limit) return unlimited;
  return std::max(0.0, *options.time_limit - seconds_per_stop * instance.size());
}

}  // namespace

Run::Run(const Instance& instance, Options options, ProgressCallback on_progress,
         std::stop_token stop)
    : instance_(instance),
      options_(std::move(options)),
      on_progress_(std::move(on_progress)),
      stop_(std::move(stop)),
      started_(options_.started.value_or(std::chrono::steady_clock::now())),
      seconds_before_search_(seconds()),
      seconds_allowed_(seconds_before_output(instance, options_)),
      search_seconds_(0.99 * seconds_allowed_),
      most_visits_(most_visits(instance.problem())),
      fewest_routes_(options_.gap && options_.fewest_vehicles ? fleet_lower_bound(instance) : 0) {}

int Run::fleet() const {
  return std::min({most_visits_, instance_.fleet().size(),
                   instance_.problem().vehicles.value_or(most_visits_)});
}

double Run::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

bool Run::expired() const {
  return interrupted() || is_settled_ || (options_.time_limit && seconds() >= search_seconds_);
}

bool Run::overdue() const {
  constexpr double grace = 0.02;
  // A round may overrun for the sake of a first solution.
  if (whole_ != nullptr && !whole_->has_plan()) return abandoned_ || whole_->overdue();
  return interrupted() || (options_.time_limit && seconds() >= seconds_allowed_ + grace);
}

bool Run::is_too_late_to_start() const {
  if (whole_ != nullptr || has_plan() || interrupted()) return overdue();
  return overdue() && seconds() >= seconds_before_search_ + seconds_allowed_;
}

double Run::fraction(std::int64_t iterations) const {
  if (interrupted() || is_settled_ || search_seconds_ == 0 || options_.iterations == 0) return 1;
  const double of_time = options_.time_limit ? seconds() / search_seconds_ : 0;
  if (!options_.iterations) return std::min(1.0, of_time);
  // The clock lags here, so that a generous time limit leaves a counted run reproducible.
  constexpr double lag = 0.1;
  const double counted =
      static_cast<double>(iterations) / static_cast<double>(*options_.iterations);
  return std::min(1.0, std::max(counted, (of_time - lag) / (1 - lag)));
}

Rank Run::rank_of(const Routes& routes, const Amounts& amounts) const {
  return {missed_weight(instance_, routes), options_.fewest_vehicles ? routes_in_use(routes) : 0,
          instance_.true_cost(routes, amounts)};
}

Features Run::side_features() const {
  const SideTraits traits = side_traits(options_.model);
  Features features;
  features.add(Feature::side_allocation, traits.any);
  features.add(Feature::side_order, traits.sees_order);
  features.add(Feature::side_costs, traits.has_cost);
  return features;
}

Effort Run::confirming_effort() const {
  return {options_.cp_failures, [this] { return overdue(); }, true};
}

std::optional<double> Run::side_cost(const VehicleRoutes& routes, SideConstraints& side) const {
  const SideFinding found = side.judge(routes, confirming_effort());
  return found.is_admitted() ? std::optional(found.cost) : std::nullopt;
}

void Run::offer(const Routes& routes, std::int64_t iteration, double side_cost,
                const Amounts& amounts) {
  if (whole_ != nullptr)
    return whole_->offer(routes, whole_->iterations() + iteration, side_cost, amounts);
  Routes used = routes;
  Amounts parts = amounts;
  if (!instance_.fleet().is_numbered()) {
    std::erase(used, Route{});
    std::erase(parts, RouteAmounts{});
  }
  Rank rank = rank_of(used, parts);
  rank.cost += side_cost;

  const std::scoped_lock lock(mutex_);
  const bool first = record_.status != Status::feasible;
  // A tie is settled by the routes themselves, not by which thread came first.
  if (!first && std::tie(rank, used) >= std::tie(rank_, record_.routes)) return;
  record_.routes = std::move(used);
  record_.amounts = std::move(parts);
  record_.side_cost = side_cost;
  record_.proofs.resize(record_.routes.size());
  if (!first && rank == rank_) return;
  rank_ = rank;
  has_plan_ = true;
  record_.status = Status::feasible;
  record_.cost = rank.cost;
  record_.history.push_back({seconds(), iteration, rank.cost, routes_in_use(record_.routes)});
  ranks_.push_back(rank);
  check_gap();
  if (first) {
    record_.statistics.start_seconds = seconds();
    call_back(iteration);
  }
}

Routes Run::plan() const {
  if (whole_ != nullptr) return whole_->plan();
  const std::scoped_lock lock(mutex_);
  return record_.routes;
}

Amounts Run::amounts() const {
  if (whole_ != nullptr) return whole_->amounts();
  const std::scoped_lock lock(mutex_);
  return record_.amounts;
}

Rank Run::rank() const {
  const std::scoped_lock lock(mutex_);
  return rank_;
}

Rank Run::rank_at(double seconds) const {
  const std::scoped_lock lock(mutex_);
  const auto later = std::ranges::upper_bound(record_.history, seconds, {}, &Improvement::seconds);
  return ranks_[std::max<std::ptrdiff_t>(1, later - record_.history.begin()) - 1];
}

void Run::raise_bound(double bound, int routes) {
  const std::scoped_lock lock(mutex_);
  if (routes < rank_.routes || bound <= record_.lower_bound) return;
  record_.lower_bound = bound;
  record_.bound_history.push_back({seconds(), bound});
  check_gap();
}

void Run::check_gap() {
  if (!record_.lower_bound) return;
  // Where costs have no grain, a plan that is cheaper only by rounding may still turn up.
  const double bound = *record_.lower_bound;
  if (bound > rank_.cost + std::max(2e-6, 1e-12 * bound))
    throw std::logic_error("a plan costs less than the lower bound");
  record_.lower_bound = std::min(bound, rank_.cost);
  const bool may_save_vehicle =
      options_.fewest_vehicles && !record_.fleet_proved_minimal && rank_.routes > fewest_routes_;
  if (!may_save_vehicle && rank_.cost <= bound * (1 + options_.gap.value_or(0) / 100) * (1 + 1e-14))
    is_settled_ = true;
}

void Run::declare_optimal() {
  if (options_.gap) raise_bound(rank().cost, rank().routes);
  record_.proved_optimal = true;
  record_.fleet_proved_minimal = options_.fewest_vehicles;
  is_settled_ = true;
}

void Run::run_round(int threads, double seconds, const std::function<void(Run&)>& search) {
  Options options = options_;
  options.threads = threads;
  options.seed += rounds_ * 0x9E3779B9;
  if (rounds_ > 0 && has_plan()) {
    options.initial = plan();
    options.initial_amounts = amounts();
  }
  options.started.reset();
  Run round(instance_, std::move(options));
  round.whole_ = this;
  round.seconds_allowed_ = round.search_seconds_ = std::clamp(seconds_left(), 0.0, seconds);
  const bool had_plan = has_plan();
  search(round);
  add_work(round.record_.statistics);
  const std::scoped_lock lock(mutex_);
  // A later round has nothing to say about the user's starting plan.
  if (!had_plan || rounds_ == 0) record_.notes = round.record_.notes;
  ++rounds_;
  record_.ran_out_of_time = round.record_.ran_out_of_time;
  record_.fleet_proved_minimal = record_.fleet_proved_minimal || round.record_.fleet_proved_minimal;
  check_gap();
}

void Run::add_work(const Statistics& work) {
  const std::scoped_lock lock(mutex_);
  record_.statistics += work;
  iterations_ = record_.statistics.iterations;
}

void Run::report(std::int64_t iterations) {
  if (whole_ != nullptr) return whole_->report(whole_->iterations() + iterations);
  if (!on_progress_ || seconds() < next_report_) return;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock) call_back(iterations);
}

void Run::note(std::string text) {
  const std::scoped_lock lock(mutex_);
  record_.notes.push_back(std::move(text));
}

void Run::call_back(std::int64_t iterations) {
  const double expected = std::min(0.99, seconds() / expected_seconds_);
  reported_fraction_ = std::max({reported_fraction_, expected, fraction(iterations)});
  if (on_progress_) on_progress_({seconds(), iterations, reported_fraction_, record_});
  next_report_ = seconds() + report_interval;
}

}  // namespace ruta
