#include <gmock/gmock.h>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/search/random.hpp"
#include "ruta/search/solve.hpp"

namespace ruta {
namespace {

/// Six stops fill a vehicle, and the depot is in a corner, so spare room is dear.
Problem far_and_full(int count, Rounding rounding = Rounding::nearest) {
  Problem problem{.stops = {{.location = Point{}}}, .rounding = rounding, .capacity = {479}};
  Random random(7);
  const auto coordinate = [&] { return random.below(10'000) / 10.0; };
  for (int stop = 0; stop < count; ++stop)
    problem.stops.push_back(
        {.location = Point{coordinate(), coordinate()}, .demand = {50.0 + random.below(51)}});
  return problem;
}

TEST(Plane, GivesTheDistancesOfTheInstance) {
  for (const Rounding rounding : {Rounding::nearest, Rounding::dimacs, Rounding::exact}) {
    const Instance instance(far_and_full(60, rounding));
    const Network network(instance, {}, instance.customers(), {.most_tabulated = 0});
    ASSERT_TRUE(network.has_quick_distances() && !network.is_tabulated());
    for (int from = 0; from < network.size(); ++from) {
      for (int to = 0; to < network.size(); ++to) {
        EXPECT_NEAR(network.distance(from, to),
                    network.distance_unit().distance(network[from].stop, network[to].stop),
                    rounding == Rounding::exact ? 1 : 0);
      }
    }
  }
}

TEST(Plane, IsNotUsedWhereADistanceCountsTowardALimit) {
  Problem problem = far_and_full(60, Rounding::exact);
  problem.max_length = 3500;
  const Instance instance(problem);
  EXPECT_FALSE(
      Network(instance, {}, instance.customers(), {.most_tabulated = 0}).has_quick_distances());
}

TEST(ToleranceSlow, PacksALargeProblemOnFewerRoutes) {
  const Instance instance(far_and_full(3600));
  const Record strict =
      solve(instance, {.iterations = 100'000, .threads = 2, .without = {Lever::tolerance}});
  const Record tolerant = solve(instance, {.iterations = 100'000, .threads = 2});
  EXPECT_THAT(check_plan(instance, tolerant.routes, {}), ::testing::IsEmpty());
  EXPECT_LT(tolerant.routes.size(), strict.routes.size());
  EXPECT_LT(tolerant.cost, strict.cost);
}

TEST(ToleranceSlow, ALargeRunImprovesOnItsFirstPlanLongBeforeItEnds) {
  const Record record = solve(Instance(far_and_full(3600)), {.iterations = 80'000, .threads = 1});
  ASSERT_GT(record.history.size(), 2);
  EXPECT_LT(record.history[1].iteration, 8000);
}

TEST(Tolerance, EndsFeasibleAndRepeatsOnAnyFleet) {
  Problem problem = far_and_full(160);
  const Record first = solve(Instance(problem), {.iterations = 0, .threads = 1});
  for (const bool is_limited : {false, true}) {
    for (const int spare : {0, 50}) {
      problem.vehicles = static_cast<int>(first.routes.size()) + spare;
      problem.max_stops = is_limited ? std::optional(7) : std::nullopt;
      const Instance instance(problem);
      const Record record = solve(instance, {.iterations = 6000, .threads = 2});
      EXPECT_THAT(check_plan(instance, record.routes, {}), ::testing::IsEmpty());
      EXPECT_LT(record.cost, 0.99 * first.cost);
      EXPECT_EQ(solve(instance, {.iterations = 6000, .threads = 2}).routes, record.routes);
    }
  }
}

}  // namespace
}  // namespace ruta
