#include "ruta/search/fast/strategy/thread_pool.hpp"

#include <algorithm>
#include <cmath>
#include <future>
#include <mutex>

namespace ruta {

ThreadPool::ThreadPool(Run& run) {
  for (int index = 0; index < run.options().threads; ++index) {
    workers_.push_back(std::make_unique<Worker>(run, index));
  }
}

double ThreadPool::fraction() const {
  double fraction = 0;
  for (const auto& worker : workers_) fraction = std::max(fraction, worker->fraction());
  return fraction;
}

bool ThreadPool::needs_pilot() const {
  return workers_[0]->run().options().time_limit && workers_[0]->shakes_per_second() == 0;
}

double ThreadPool::shakes_per_stop() const {
  const Run& run = workers_[0]->run();
  const Options& options = run.options();
  double shakes = options.iterations ? static_cast<double>(*options.iterations) : unlimited;
  if (options.time_limit) {
    // Only a clock that is sure to come first counts, so that a counted run is reproducible.
    const double timed = run.search_seconds() * workers_[0]->shakes_per_second();
    if (!options.iterations || (timed > 0 && 2 * timed < shakes)) shakes = timed;
  }
  return size() * shakes / run.instance().size();
}

std::vector<double> ThreadPool::deadlines(const std::vector<double>& sizes, double from,
                                          double until) const {
  std::vector<double> totals(size());
  std::vector<double> ends;
  for (std::size_t task = 0; task < sizes.size(); ++task)
    ends.push_back(totals[task % size()] += sizes[task] + 1e-9);
  for (std::size_t task = 0; task < sizes.size(); ++task)
    ends[task] = std::lerp(from, until, ends[task] / totals[task % size()]);
  return ends;
}

void ThreadPool::share(int count, const std::function<void(int, int)>& task) {
  const auto work = [&](int worker) {
    try {
      for (int index = worker; index < count; index += size()) task(worker, index);
    } catch (...) {
      workers_[worker]->run().abandon();
      throw;
    }
  };
  std::vector<std::future<void>> others;
  for (int worker = 1; worker < std::min(size(), count); ++worker) {
    others.push_back(std::async(std::launch::async, work, worker));
  }
  work(0);
  for (std::future<void>& other : others) other.get();
}

std::optional<int> ThreadPool::first_to_succeed(const std::function<bool(int)>& attempt) {
  std::vector<std::int64_t> before;
  for (const auto& worker : workers_) before.push_back(worker->statistics().shakes);
  std::pair<std::int64_t, int> best{no_limit, 0};
  std::mutex mutex;
  share(size(), [&](int worker, int /*task*/) {
    if (!attempt(worker)) return;
    const std::scoped_lock lock(mutex);
    best = std::min(best, {workers_[worker]->statistics().shakes - before[worker], worker});
    for (int other = 0; other < size(); ++other)
      workers_[other]->set_last_shake(before[other] + best.first);
  });
  if (best.first == no_limit) return std::nullopt;
  for (int worker = 0; worker < size(); ++worker) {
    workers_[worker]->set_last_shake(no_limit);
    workers_[worker]->statistics().shakes = before[worker] + best.first;
    if (worker != best.second)
      workers_[worker]->random() = Random(workers_[best.second]->random().bits());
  }
  return best.second;
}

}  // namespace ruta
