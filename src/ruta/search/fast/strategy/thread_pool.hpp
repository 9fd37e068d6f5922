#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "ruta/search/fast/strategy/worker.hpp"

namespace ruta {

/// One worker for each thread.
class ThreadPool {
 public:
  explicit ThreadPool(Run& run);

  [[nodiscard]] int size() const { return static_cast<int>(workers_.size()); }
  Worker& operator[](int index) { return *workers_[index]; }
  /// That of the worker furthest on.
  [[nodiscard]] double fraction() const;

  /// Whether the clock may end the run, and no annealing has shown yet how quick shakes are.
  [[nodiscard]] bool needs_pilot() const;
  /// How many shakes for each stop the whole run will make, at the speed of its annealings so far.
  [[nodiscard]] double shakes_per_stop() const;
  /// When each of share()'s tasks should end, for each worker to spend the time between these two
  /// fractions of the run in proportion to its tasks' sizes.
  [[nodiscard]] std::vector<double> deadlines(const std::vector<double>& sizes, double from,
                                              double until) const;

  /// Does task(worker index, task index) for `count` tasks. Each worker's tasks are fixed
  /// beforehand, so the result does not depend on timing. Rethrows a task's exception.
  void share(int count, const std::function<void(int, int)>& task);

  /// Has every worker make an attempt, and returns the one that succeeded in the fewest shakes, or
  /// nothing. The others are cut short, in a way that leaves no trace of timing.
  std::optional<int> first_to_succeed(const std::function<bool(int)>& attempt);

 private:
  std::vector<std::unique_ptr<Worker>> workers_;
};

}  // namespace ruta
