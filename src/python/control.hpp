#pragma once

#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <tuple>
#include <utility>

#include "ruta/search/solve.hpp"

namespace ruta::python {

/// What the watching thread shares with the working one.
class Control {
 public:
  /// Stage, seconds, fraction, iterations, cost, routes and lower bound.
  using State = std::tuple<std::string, double, double, std::int64_t, std::optional<double>, int,
                           std::optional<double>>;

  void stop() { stop_.request_stop(); }
  [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }
  [[nodiscard]] std::chrono::steady_clock::time_point started() const { return started_; }

  void note_fetching(double share) {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started_;
    const std::scoped_lock lock(mutex_);
    state_ = {"roads", taken.count(), share, 0, std::nullopt, 0, std::nullopt};
  }

  void note(const Progress& progress) {
    const Record& best = progress.best;
    const std::scoped_lock lock(mutex_);
    state_ = {"search",
              progress.seconds,
              progress.fraction,
              progress.iterations,
              best.status == Status::feasible ? std::optional(best.cost) : std::nullopt,
              routes_in_use(best.routes),
              best.lower_bound};
  }

  /// Nothing if there is no news.
  std::optional<State> take_state() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(state_, std::nullopt);
  }

 private:
  std::stop_source stop_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::optional<State> state_;
};

}  // namespace ruta::python
