#include <gtest/gtest.h>

#include "models/allocations.hpp"
#include "ruta/search/solve.hpp"
#include "support/oracles.hpp"

namespace ruta::testing {
namespace {

Options brief_run(Preset preset) {
  Options options = Options::of(preset);
  options.threads = 1;
  options.fewest_vehicles = false;
  options.iterations = preset == Preset::paper ? 3 : 500;
  return options;
}

TEST(Presets, MakeTheSameRoutesUnderEveryStrategyFromOneStartAndSeed) {
  const Instance instance(random_problem(7, 14, 4));
  Statistics statistics;
  const Routes start = CapacityModel(instance, {}, statistics).pack(14, ample).groups;
  for (const Preset preset : {Preset::paper, Preset::fast}) {
    Options options = brief_run(preset);
    options.initial = start;
    const Record expected = solve(instance, options);
    EXPECT_LT(expected.cost, instance.true_cost(start));
    for (const ModelOptions& strategy : all_strategies()) {
      for (const CpScope scope : {CpScope::routes, CpScope::full}) {
        options.model = strategy;
        options.cp_scope = scope;
        const Record record = solve(instance, options);
        EXPECT_EQ(record.routes, expected.routes) << label(7, strategy);
        EXPECT_GT(record.statistics.cp_queries, 0);
      }
    }
  }
}

TEST(Presets, HonourAPluginsConstraintUnderEveryPropagation) {
  int changed = 0;
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Problem problem = random_problem(seed, 12, 4);
    const Instance instance(problem);
    const Veto veto = spread_is_small(problem);
    changed += veto(solve(instance, brief_run(Preset::fast)).routes) ? 0 : 1;
    for (const Preset preset : {Preset::paper, Preset::fast}) {
      Options options = brief_run(preset);
      options.model.propagation = static_cast<Propagation>(seed % 3);
      options.model.plugins = {plugin_file("load_spread")};
      EXPECT_TRUE(is_allocation(problem, solve(instance, options).routes, veto)) << seed;
    }
  }
  EXPECT_GT(changed, 0);
}

TEST(PresetsSlow, FastReachesTheOptimumUnderAPluginsConstraint) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Problem problem = random_problem(seed, 7, 3);
    const auto optimum = enumerate_optimum(problem, false, spread_is_small(problem));
    if (!optimum) continue;
    const Record record = solve(
        Instance(problem),
        {.iterations = 5000, .threads = 1, .model = {.plugins = {plugin_file("load_spread")}}});
    EXPECT_EQ(record.cost, optimum->cost) << seed;
  }
}

TEST(PresetsSlow, FastKeepsAPluginsConstraintInEveryPartOfALargeProblem) {
  const Problem problem = random_problem(3, 3000, 8);
  const Record record = solve(
      Instance(problem),
      {.iterations = 10'000, .threads = 2, .model = {.plugins = {plugin_file("load_spread")}}});
  EXPECT_TRUE(is_allocation(problem, record.routes, spread_is_small(problem)));
  EXPECT_LT(record.cost, record.history.front().cost);
}

}  // namespace
}  // namespace ruta::testing
