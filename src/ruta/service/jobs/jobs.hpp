#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <map>
#include <thread>

#include "ruta/service/store/job_store.hpp"
#include "ruta/service/work/gate.hpp"
#include "ruta/service/work/worker_pool.hpp"

namespace ruta::service {

/// Runs the jobs in the order in which they came, and first those that an earlier server left. Any
/// thread may call, and each call may throw StoreError.
class Jobs {
 public:
  Jobs(const Settings& settings, JobStore& store, WorkerPool& workers, Gate& searches);
  ~Jobs() { suspend(); }

  /// It is on the disk when this returns. Nothing if the queue is full.
  std::optional<JobState> submit(const std::vector<Part>& parts);
  std::optional<JobState> find(const std::string& id);
  std::vector<JobState> newest(int count, int skipped);
  /// Returns it once it has ended, or after a while.
  std::optional<JobState> stop(const std::string& id);
  bool forget(const std::string& id);
  /// Returns it, without its record, once it differs from `known`, or after a second.
  std::optional<JobState> await_news(const JobState& known);

  /// Of those that have not ended.
  [[nodiscard]] int count(std::string_view status) const;
  [[nodiscard]] bool is_full() const;
  /// Stops the searches, and leaves their jobs and best plans to the next server.
  void suspend();

 private:
  /// A job that has not ended, or whose end is not yet on the disk.
  struct LiveJob {
    JobState state;
    std::atomic<Urge> urge = Urge::go_on;
  };

  void run_jobs();
  void run(LiveJob& job);
  void take_news(LiveJob& job, Frame news, double seconds_spent);
  void conclude(LiveJob& job, const Answer& answer);
  void tidy(const std::stop_token& stop);

  const Settings& settings_;
  JobStore& store_;
  WorkerPool& workers_;
  Gate& searches_;
  std::size_t most_live_;
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  std::map<std::string, std::shared_ptr<LiveJob>> live_;
  std::deque<std::shared_ptr<LiveJob>> queue_;
  std::atomic<bool> is_suspended_ = false;
  std::vector<std::jthread> threads_;
};

/// As the routes give it.
std::string job_json(const JobState& job, bool with_record);

}  // namespace ruta::service
