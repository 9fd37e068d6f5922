#include "ruta/search/fast/worker.hpp"

#include <algorithm>
#include <future>
#include <stdexcept>

namespace ruta {
namespace {

/// During the search LR only has to find a better order; the proofs come at the end.
RouteOptions with_light_effort(RouteOptions options) {
  options.iterations = std::min(options.iterations, 60);
  options.nodes = 0;
  return options;
}

}  // namespace

Worker::Worker(Run& run, int index)
    : run_(run),
      random_(Random::mix(run.options().seed) + index),
      model_(run.instance(), run.options().model, statistics_),
      route_solver_(run.instance(), with_light_effort(run.options().route), statistics_) {}

Effort Worker::effort(std::int64_t failures) const {
  return {failures, [this] { return run_.expired(); }};
}

void Worker::publish(const Routes& routes) {
  const bool whole = run_.options().cp_scope == CpScope::full || model_.has_plugin_constraints();
  if (!(whole ? model_.admits(routes) : model_.admits_routes(routes))) {
    throw std::logic_error("Gecode rejects a solution that the search took for feasible");
  }
  run_.offer(routes, statistics_.shakes);
}

bool Worker::reorder(Route& stops) {
  constexpr std::size_t fewest = 6;  // Reinsertion alone orders shorter routes.
  constexpr std::size_t most = 200;
  const Instance& instance = run_.instance();
  if (stops.size() < fewest || stops.size() > most || run_.expired()) return false;
  if (!uses(Lever::reordering)) return false;
  if (instance.has_windows() || !instance.problem().shipments.empty()) return false;
  std::uint64_t key = 0;
  for (const int stop : stops) key += Random::mix(stop + 1);
  const Cost length = instance.length(stops);
  if (!reordered_.insert(Random::mix(key) + length).second) return false;

  Tour tour = route_solver_.solve(stops, {.warm_start = true});
  if (tour.cost >= length) return false;
  stops = std::move(tour.stops);
  return true;
}

Crew::Crew(Run& run) {
  for (int index = 0; index < run.options().threads; ++index) {
    workers_.push_back(std::make_unique<Worker>(run, index));
  }
}

double Crew::fraction() const {
  double fraction = 0;
  for (const auto& worker : workers_) fraction = std::max(fraction, worker->fraction());
  return fraction;
}

void Crew::share(int count, const std::function<void(int, int)>& task) {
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
