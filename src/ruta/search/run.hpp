#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <stop_token>
#include <string>

#include "ruta/search/rank.hpp"
#include "ruta/search/solve.hpp"

namespace ruta {

/// What the presets and their threads share: the clock, the best solution and the way to report.
class Run {
 public:
  Run(const Instance& instance, Options options, ProgressCallback on_progress = {},
      std::stop_token stop = {});

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const Options& options() const { return options_; }
  /// Replaces the starting plan by its repaired form.
  void set_initial(Routes routes) { options_.initial = std::move(routes); }
  /// The most routes that a solution may have.
  [[nodiscard]] int fleet() const;

  [[nodiscard]] double seconds() const;
  /// Whether the search's time is up or a stop was requested. Iterations are the preset's to count.
  [[nodiscard]] bool expired() const;
  /// Whether the time kept back for the last proofs is up too.
  [[nodiscard]] bool overdue() const;
  [[nodiscard]] bool interrupted() const { return abandoned_ || stop_.stop_requested(); }
  /// Stops every thread, because one has failed.
  void abandon() { abandoned_ = true; }
  /// How much of the search's time or iterations is used, from 0 to 1.
  [[nodiscard]] double fraction(std::int64_t iterations) const;

  [[nodiscard]] Rank rank_of(const Routes& routes) const;
  /// Keeps a feasible solution if it is the best so far. Empty routes are dropped, unless the fleet
  /// is numbered.
  void offer(const Routes& routes, std::int64_t iteration);
  /// Calls the progress callback if it is due. Cheap enough to call every millisecond.
  void report(std::int64_t iterations);
  void note(std::string text);

  /// Not synchronised: for use while no other thread searches.
  Record& record() { return record_; }

 private:
  void call_back(std::int64_t iterations);

  const Instance& instance_;
  Options options_;
  ProgressCallback on_progress_;
  std::stop_token stop_;
  std::chrono::steady_clock::time_point started_;
  double seconds_allowed_;
  double search_seconds_;
  std::atomic<double> next_report_ = 0;
  std::atomic<bool> abandoned_ = false;
  std::mutex mutex_;
  Record record_;
  Rank rank_;
};

}  // namespace ruta
