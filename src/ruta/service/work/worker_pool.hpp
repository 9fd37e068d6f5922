#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include "ruta/service/answer.hpp"
#include "ruta/service/settings.hpp"
#include "ruta/service/work/call.hpp"

namespace ruta::service {

enum class Urge { go_on, stop, abandon };

struct Supervision {
  std::function<Urge()> urge;  ///< Asked some fifty times a second.
  std::function<void(Frame)> on_news;
};

/// Runs each call in a process of its own. A few are started beforehand, since that takes longer
/// than a small problem does.
class WorkerPool {
 public:
  /// The status of a call for which no process could be started.
  static constexpr int no_worker = 503;

  explicit WorkerPool(const Settings& settings);
  ~WorkerPool();

  /// From any thread. A call is asked to stop at the server's limit on time, and killed soon after.
  Answer run(const Call& call, const Supervision& supervision);

 private:
  class WorkerProcess;

  std::unique_ptr<WorkerProcess> take();
  void keep_spares(const std::stop_token& stop);

  const Settings& settings_;
  std::mutex mutex_;
  std::condition_variable_any taken_;
  std::deque<std::unique_ptr<WorkerProcess>> spares_;
  std::jthread starter_;
};

}  // namespace ruta::service
