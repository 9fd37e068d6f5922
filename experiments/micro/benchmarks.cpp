// The three operations that a search repeats, on uniformly random problems.

#include <benchmark/benchmark.h>

#include <span>

#include "ruta/models/capacity_model.hpp"
#include "ruta/routing/route_solver.hpp"
#include "ruta/search/random.hpp"
#include "ruta/search/solve.hpp"

namespace ruta {
namespace {

constexpr int side = 1000;
constexpr int largest_demand = 19;
constexpr int capacity = 100;

Instance uniform_instance(std::int64_t customers) {
  Random random(1);
  Problem problem{.rounding = Rounding::nearest, .capacity = {capacity}};
  for (int stop = 0; stop <= customers; ++stop) {
    const double demand = stop == 0 ? 0 : 1 + random.below(largest_demand);
    problem.stops.push_back(
        {.location = Point{side * random.unit(), side * random.unit()}, .demand = {demand}});
  }
  return Instance(problem);
}

/// Fills one vehicle after another.
Routes next_fit(const Instance& instance) {
  Routes routes;
  Load room = 0;
  for (const int stop : instance.customers()) {
    if (instance.demand(stop, 0) > room) {
      routes.emplace_back();
      room = instance.capacity(0);
    }
    routes.back().push_back(stop);
    room -= instance.demand(stop, 0);
  }
  return routes;
}

/// One feasibility query; the argument is the number of customers.
void query(benchmark::State& state, Propagation propagation, CpScope scope) {
  const Instance instance = uniform_instance(state.range(0));
  const Routes routes = next_fit(instance);
  Statistics statistics;
  CapacityModel model(instance, {.propagation = propagation}, statistics);
  const auto ask = [&] {
    return scope == CpScope::full ? model.admits(routes)
                                  : model.admits_routes(std::span(routes).first(2));
  };
  if (!ask()) state.SkipWithError("a feasible allocation was refused");
  for ([[maybe_unused]] auto step : state) benchmark::DoNotOptimize(ask());
}

/// Ordering one route from nothing; the argument is its number of stops.
void lr_call(benchmark::State& state) {
  constexpr std::size_t different_routes = 64;
  const auto stops = static_cast<std::size_t>(state.range(0));
  const Instance instance = uniform_instance(state.range(0) * std::int64_t{different_routes});
  Statistics statistics;
  RouteSolver solver(instance, {}, statistics);
  std::size_t route = 0;
  for ([[maybe_unused]] auto step : state) {
    const std::size_t first = stops * (route++ % different_routes);
    benchmark::DoNotOptimize(solver.solve(std::span(instance.customers()).subspan(first, stops)));
  }
}

/// A shake of the fast preset, as its share of a whole run; the argument is the number of
/// customers.
void shake(benchmark::State& state) {
  const Instance instance = uniform_instance(state.range(0));
  Options options = Options::of(Preset::fast);
  options.threads = 1;
  options.iterations = 200'000;
  std::int64_t shakes = 0;
  for ([[maybe_unused]] auto step : state) shakes += solve(instance, options).statistics.shakes;
  state.SetItemsProcessed(shakes);
}

void query_sizes(benchmark::internal::Benchmark* cases) {
  cases->Arg(80)->Arg(200)->Arg(500)->Unit(benchmark::kMicrosecond);
}

BENCHMARK_CAPTURE(query, paper_full, Propagation::paper, CpScope::full)->Apply(query_sizes);
BENCHMARK_CAPTURE(query, paper_routes, Propagation::paper, CpScope::routes)->Apply(query_sizes);
BENCHMARK_CAPTURE(query, channel_full, Propagation::channel, CpScope::full)->Apply(query_sizes);
BENCHMARK_CAPTURE(query, channel_routes, Propagation::channel, CpScope::routes)->Apply(query_sizes);
BENCHMARK_CAPTURE(query, binpacking_full, Propagation::binpacking, CpScope::full)
    ->Apply(query_sizes);
BENCHMARK_CAPTURE(query, binpacking_routes, Propagation::binpacking, CpScope::routes)
    ->Apply(query_sizes);
BENCHMARK(lr_call)->RangeMultiplier(2)->Range(8, 32)->Unit(benchmark::kMicrosecond);
BENCHMARK(shake)->RangeMultiplier(10)->Range(100, 10'000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace ruta
