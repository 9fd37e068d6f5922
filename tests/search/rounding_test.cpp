#include <gmock/gmock.h>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/solve.hpp"
#include "search/twists.hpp"

namespace ruta {
namespace {

Record brief_run(const Problem& problem, Preset preset = Preset::fast) {
  Options options = Options::of(preset);
  options.iterations = preset == Preset::fast ? 2000 : 5;
  options.threads = 1;
  options.without = {Lever::enumeration};
  return solve(Instance(problem), options);
}

/// Three stops side by side, which one vehicle should serve if it can.
Problem three_stops(double demand) {
  return {.stops = {{"depot", Point{}},
                    {"A", Point{10, 0}, {demand}},
                    {"B", Point{10, 1}, {demand}},
                    {"C", Point{10, 2}, {demand}}},
          .capacity = {1}};
}

TEST(Rounding, TheSearchFillsAVehicleExactlyWhenTheCheckerAllows) {
  int outcomes[2] = {};
  double demand = 0.333333333333333;
  for (int step = 0; step < 40; ++step, demand = std::nextafter(demand, 1)) {
    const Problem problem = three_stops(demand);
    const bool fits = violations(Instance(problem), {{1, 2, 3}}).empty();
    ++outcomes[fits ? 1 : 0];
    const Record fast = brief_run(problem);
    EXPECT_EQ(fast.routes.size(), fits ? 1 : 2) << step;
    for (const Record& record : {fast, brief_run(problem, Preset::paper)}) {
      EXPECT_TRUE(!fits || record.routes.size() == 1) << step;
    }
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 5);
}

TEST(Rounding, ALimitThatARouteMeetsExactlyIsKeptAndOneAHairLessIsNot) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    Problem free = testing::random_problem(seed, 5, 20);
    free.rounding = Rounding::exact;
    free.vehicles = 1;
    free.speed = seed % 2 == 0 ? 1 : 0.3;
    const Record shortest = brief_run(free);
    const double ends = itinerary(Instance(free), shortest.routes[0]).back().arrival;
    for (const double factor : {1.0, 1 - 1e-12}) {
      Problem limited = free;
      if (seed % 4 < 2) {
        limited.max_length = shortest.cost * factor;
      } else {
        limited.stops[0].window.closes = ends * factor;
      }
      EXPECT_EQ(brief_run(limited).status, factor == 1 ? Status::feasible : Status::none_found)
          << seed;
    }
  }
}

TEST(Rounding, AnOrderIsProvedOnlyForTheUsersOwnNumbers) {
  int proved = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    Random random(seed);
    Problem problem = testing::random_problem(seed, 7, 20);
    problem.vehicles = 1;
    testing::spoil_legs(problem, random, 10, seed % 2 == 0 ? 1e15 : unlimited);
    // Orders then differ only in the eleventh digit.
    if (seed % 3 == 0) {
      for (double& leg : problem.distances) leg = leg < 100 ? 1000 + leg * 1e-9 / 3 : leg;
    }
    const Record record = solve(Instance(problem), {.iterations = 0, .threads = 1});
    if (record.status != Status::feasible || !record.proofs[0].order_proved_optimal) continue;
    ++proved;
    EXPECT_NEAR(record.cost, testing::enumerate_optimum(problem).value().cost, 1e-10) << seed;
  }
  EXPECT_GE(proved, 20);
}

TEST(ClosedLegs, AreAvoidedByBothPresetsAndNamedByTheChecker) {
  constexpr double x = unlimited;
  Problem problem{.stops = {{"depot"}, {"A"}, {"B"}, {"C"}},
                  .metric = Metric::matrix,
                  .distances = {0, x, 5, 9, 1, 0, 2, x, 5, 2, 0, 3, 9, 8, x, 0}};
  for (const Preset preset : {Preset::fast, Preset::paper}) {
    EXPECT_EQ(brief_run(problem, preset).routes, (Routes{{2, 3, 1}}));
  }
  EXPECT_THAT(violations(Instance(problem), {{1, 2, 3}}),
              ::testing::ElementsAre("route 1: the leg from depot to A is closed"));
  problem.distances[9] = problem.distances[13] = x;
  EXPECT_THAT([&] { brief_run(problem); },
              ::testing::ThrowsMessage<InfeasibleError>(::testing::HasSubstr("to stop A")));
}

}  // namespace
}  // namespace ruta
