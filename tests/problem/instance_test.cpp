#include "ruta/problem/instance.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "ruta/problem/bounds.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"
#include "support/oracles.hpp"

namespace ruta {
namespace {

using testing::random_problem;

Problem two_points(Point a, Point b, Metric metric, Rounding rounding = Rounding::exact) {
  return {.stops = {{.location = a}, {.location = b}}, .metric = metric, .rounding = rounding};
}

double distance_between(Point a, Point b, Metric metric, Rounding rounding = Rounding::exact) {
  return Instance(two_points(a, b, metric, rounding)).true_distance(0, 1);
}

void expect_refused(const std::function<void(Problem&)>& spoil, const std::string& cause) {
  Problem problem = random_problem(1, 4);
  spoil(problem);
  EXPECT_THAT([&] { return Instance(problem); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(cause)));
}

TEST(Distances, FollowEachDefinition) {
  EXPECT_EQ(distance_between({}, {1.5, 2}, Metric::euclidean), 2.5);
  EXPECT_EQ(distance_between({}, {1.5, 2}, Metric::euclidean, Rounding::nearest), 3);
  EXPECT_EQ(distance_between({}, {1, 2}, Metric::euclidean, Rounding::dimacs), 2.2);
  EXPECT_EQ(distance_between({}, {1, 1}, Metric::ceiling), 2);
  EXPECT_EQ(distance_between({}, {1, -2, 4}, Metric::manhattan), 7);
  EXPECT_EQ(distance_between({}, {1, -5, 4}, Metric::maximum), 5);
  EXPECT_EQ(distance_between({}, {30, 40}, Metric::att), 16);
  // A quarter of a meridian, and two degrees of the equator across the date line.
  EXPECT_NEAR(distance_between({}, {0, 90}, Metric::great_circle), 10007.557, 1e-3);
  EXPECT_NEAR(distance_between({179, 0}, {-179, 0}, Metric::great_circle), 222.390, 1e-3);
}

TEST(Scaling, KeepsDecimalsExact) {
  Problem problem = random_problem(1, 2);
  problem.capacity = {0.3};
  problem.stops[1].demand = {0.1};
  problem.stops[2].demand = {0.2};
  const Instance instance(problem);
  EXPECT_EQ(instance.demand(1, 0) + instance.demand(2, 0), instance.capacity(0));
}

TEST(Scaling, NeverUnderstatesAnUnroundedDistance) {
  Problem problem = random_problem(2, 40);
  problem.rounding = Rounding::exact;
  const Instance instance(problem);
  for (const int from : instance.customers()) {
    for (const int to : instance.customers()) {
      const double scaled =
          static_cast<double>(instance.distance(from, to)) / instance.cost_scale();
      EXPECT_GE(scaled, instance.true_distance(from, to));
      EXPECT_LE(scaled, instance.true_distance(from, to) + 2e-6);
      EXPECT_LE(instance.distance(from, to), instance.distance_bound());
    }
  }
}

TEST(Scaling, SharesOneScaleBetweenRoundedLengthsAndDecimalTimes) {
  Problem problem = two_points({}, {3, 4}, Metric::euclidean, Rounding::nearest);
  problem.stops[1].service = 0.25;
  problem.max_length = 10.25;
  const Instance instance(problem);
  EXPECT_EQ(instance.length(Route{1}) + instance.service(1), instance.max_length());
}

TEST(Scaling, LeavesNoDoubtInOneLoadForTheRoundingOfAnother) {
  Problem problem = two_points({}, {3, 4}, Metric::euclidean);
  problem.capacity = {1, 2.5};
  problem.stops[1].demand = {1.0 / 7, 0.1};
  const Instance instance(problem);
  EXPECT_LT(capacity_bound(instance, 0).safe, capacity_bound(instance, 0).most);
  EXPECT_EQ(capacity_bound(instance, 1).safe, capacity_bound(instance, 1).most);
}

TEST(Validation, NamesTheCause) {
  expect_refused([](Problem& it) { it.stops[2].demand = {-1}; }, "demand of stop 2 is -1");
  expect_refused([](Problem& it) { it.stops[2].demand = {1, 1}; }, "2 kinds of demand");
  expect_refused([](Problem& it) { it.stops[0].demand = {4}; }, "depot");
  expect_refused([](Problem& it) { it.stops[3].location.reset(); }, "stop 3 has no coordinates");
  expect_refused([](Problem& it) { it.stops[3].location = Point{NAN, 0}; }, "coordinate nan");
  expect_refused([](Problem& it) { it.stops[1].id = it.stops[2].id = "K"; }, "the id K");
  expect_refused([](Problem& it) { it.stops[1].window = {480, 420}; }, "opens at 480");
  expect_refused([](Problem& it) { it.metric = Metric::matrix; }, "need 25");
  expect_refused([](Problem& it) { it.shipments = {{1, 3}, {2, 2}}; }, "stop 2 is named twice");
  expect_refused([](Problem& it) { it.rules = {{.stops = {0, 1}}}; }, "no customer");
  expect_refused([](Problem& it) { it.vehicles = 0; }, "vehicles");
}

TEST(Wording, NeverUsesAnExponent) {
  EXPECT_EQ(format_cost(52692595597), "52692595597");
  EXPECT_EQ(format_cost(52.7), "52.700");
  EXPECT_EQ(format_number(0.1 + 0.2), "0.3");
  EXPECT_EQ(format_number(1e15), "1000000000000000");
  EXPECT_EQ(format_time({.clock_times = true}, 570), "09:30");
}

}  // namespace
}  // namespace ruta
