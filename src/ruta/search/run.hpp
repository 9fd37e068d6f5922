#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <stop_token>
#include <string>

#include "ruta/evaluation/features.hpp"
#include "ruta/evaluation/rank.hpp"
#include "ruta/models/side/side_constraints.hpp"
#include "ruta/search/solve.hpp"

namespace ruta {

/// What the presets and their threads share: the clock, the best solution and the way to report.
class Run {
 public:
  Run(const Instance& instance, Options options, ProgressCallback on_progress = {},
      std::stop_token stop = {});

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const Options& options() const { return options_; }
  /// The problem's, and its side constraints'.
  [[nodiscard]] Features features() const { return features_of(instance_) | side_features(); }
  [[nodiscard]] Features side_features() const;
  /// Replaces the starting plan by its repaired form.
  void set_initial(Routes routes) { options_.initial = std::move(routes); }
  /// The most routes that a solution may have.
  [[nodiscard]] int fleet() const;

  [[nodiscard]] double seconds() const;
  /// All that the search has; `unlimited` without a time limit.
  [[nodiscard]] double search_seconds() const { return search_seconds_; }
  [[nodiscard]] double seconds_left() const { return search_seconds_ - seconds(); }
  /// Whether the search's time is up, a stop was requested, or the run is settled. Iterations are
  /// the preset's to count.
  [[nodiscard]] bool expired() const;
  /// Whether the time kept back for the last proofs is up too.
  [[nodiscard]] bool overdue() const;
  /// Whether even a first plan may take no longer. If reading the problem has used up the time, it
  /// may take the limit again.
  [[nodiscard]] bool is_too_late_to_start() const;
  [[nodiscard]] bool interrupted() const {
    return abandoned_ || stop_.stop_requested() ||
           (whole_ != nullptr && (whole_->interrupted() || whole_->is_settled()));
  }
  /// Stops every thread, because one has failed.
  void abandon() { abandoned_ = true; }
  /// How much of the search's time or iterations is used, from 0 to 1.
  [[nodiscard]] double fraction(std::int64_t iterations) const;

  /// Without the cost of side constraints.
  [[nodiscard]] Rank rank_of(const Routes& routes, const Amounts& amounts = {}) const;
  /// For Gecode's last word on a solution, which may come when the search's time is up.
  [[nodiscard]] Effort confirming_effort() const;
  /// What the side constraints add to a solution's cost; nothing if they refuse it.
  std::optional<double> side_cost(const VehicleRoutes& routes, SideConstraints& side) const;
  /// Keeps a feasible solution if it is the best so far. Empty routes are dropped, unless the fleet
  /// is numbered.
  void offer(const Routes& routes, std::int64_t iteration, double side_cost = 0,
             const Amounts& amounts = {});
  /// Calls the progress callback if it is due. Cheap enough to call every millisecond.
  void report(std::int64_t iterations);
  void note(std::string text);

  // The best solution so far.
  [[nodiscard]] bool has_plan() const {
    return whole_ != nullptr ? whole_->has_plan() : has_plan_.load();
  }
  [[nodiscard]] Routes plan() const;
  [[nodiscard]] Amounts amounts() const;
  [[nodiscard]] Rank rank() const;
  /// That of the best solution at that time, or of the first if there was none yet.
  [[nodiscard]] Rank rank_at(double seconds) const;

  /// No plan costs less, of those that serve all and have this Rank::routes or less.
  void raise_bound(double bound, int routes);
  /// The best solution is proved the best in every way.
  void declare_optimal();
  /// Whether it is proved as good as was asked, so that there is nothing left to do.
  [[nodiscard]] bool is_settled() const { return is_settled_; }

  /// The search has found the same best solution again and again.
  void declare_converged() { (whole_ != nullptr ? whole_ : this)->has_converged_ = true; }
  [[nodiscard]] bool has_converged() const { return has_converged_; }
  /// For the progress that is reported: the run is now expected to end then, before its limit.
  void expect_end(double seconds) { expected_seconds_ = seconds; }

  /// Lets `search` work as if it had a run of its own, with at most so many seconds. Its solutions,
  /// its progress and its work become this one's. Each later round has another seed, and starts
  /// from the best plan.
  void run_round(int threads, double seconds, const std::function<void(Run&)>& search);
  void add_work(const Statistics& work);
  /// Of the rounds that are over.
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }

  /// Not synchronised: for use while no other thread searches.
  Record& record() { return record_; }

 private:
  void call_back(std::int64_t iterations);
  void check_gap();

  const Instance& instance_;
  Options options_;
  ProgressCallback on_progress_;
  std::stop_token stop_;
  std::chrono::steady_clock::time_point started_;
  double seconds_before_search_;
  double seconds_allowed_;
  double search_seconds_;
  int most_visits_;
  int fewest_routes_;  ///< Only where a gap is to be closed on the fewest vehicles.
  std::atomic<double> next_report_ = 0;
  std::atomic<bool> abandoned_ = false;
  std::atomic<bool> has_plan_ = false;
  std::atomic<bool> is_settled_ = false;
  std::atomic<std::int64_t> iterations_ = 0;
  Run* whole_ = nullptr;  ///< Of which this is a round.
  mutable std::mutex mutex_;
  Record record_;
  Rank rank_;
  std::vector<Rank> ranks_;  ///< One for each entry of the record's history.
  bool has_converged_ = false;
  std::uint64_t rounds_ = 0;
  double expected_seconds_ = unlimited;
  double reported_fraction_ = 0;
};

}  // namespace ruta
