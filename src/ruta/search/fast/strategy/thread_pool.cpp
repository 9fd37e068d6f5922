#include "ruta/search/fast/strategy/thread_pool.hpp"

#include <algorithm>
#include <future>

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

}  // namespace ruta
