#include <gmock/gmock.h>

#include "bound/idle_incumbent.hpp"
#include "bound/paid_days.hpp"
#include "ruta/bound/flows/flow_bound.hpp"

namespace ruta {
namespace {

/// By flows alone, with all the branching that they can do. Nothing without a first plan.
std::optional<double> bound_by_flows(const Problem& problem) {
  const Instance instance(problem);
  const std::optional<Routes> first = testing::poor_plan(instance);
  if (!first) return std::nullopt;
  testing::IdleIncumbent incumbent(instance, {}, *first);
  bound::Goal goal(instance, {}, incumbent);
  const bound::Relaxation relaxation(instance, testing::most_routes_of(instance));
  std::vector<bound::VehicleClass> classes;
  for (int kind = 0; kind < std::ssize(instance.fleet().kinds()); ++kind)
    classes.emplace_back(relaxation, std::vector{kind}, goal.best_cost(),
                         bound::spells_of(instance, kind).front());
  try {
    bound::FlowBound flows(relaxation, classes, goal);
    flows.begin();
    for (int splits = 0; splits < 50 && flows.branch();) ++splits;
  } catch (const bound::Stopped&) {
    EXPECT_TRUE(goal.is_met());
  }
  return incumbent.bound;
}

void expect_true_and_close_flows(unsigned count, const auto& problem_of) {
  unsigned tried = 0;
  double shares = 0;
  for (unsigned seed = 1; seed <= count; ++seed) {
    const Problem problem = problem_of(seed);
    const std::optional<testing::Optimum> optimum = testing::enumerate_optimum(problem);
    if (!optimum || optimum->missed.second > 0) continue;
    const std::optional<double> bound = bound_by_flows(problem);
    if (!bound) continue;
    EXPECT_LE(*bound, optimum->cost + 1e-6) << "seed " << seed;
    ++tried;
    shares += optimum->cost > 0 ? *bound / optimum->cost : 1;
  }
  EXPECT_GT(tried, count / 3);
  EXPECT_GT(shares / tried, 0.75);
}

Problem mix_for_flows(unsigned seed) {
  return (seed % 2 == 0 ? testing::random_mix(seed, 6) : testing::random_fleet_mix(seed, 6))
      .problem;
}

TEST(Flows, NeverPassTheOptimumAndComeClose) {
  expect_true_and_close_flows(20, testing::random_paid_day);
}

TEST(FlowsSlow, NeverPassTheOptimumAndComeClose) {
  expect_true_and_close_flows(1000, testing::random_paid_day);
  expect_true_and_close_flows(1500, mix_for_flows);
}

/// Thirty calls of 40 minutes, in a row that begins at the depot's door.
Problem calls_next_door() {
  Problem problem{.stops = {{.id = "depot", .location = Point{}}}};
  for (int stop = 1; stop <= 30; ++stop)
    problem.stops.push_back({.location = Point{1e-3 * stop, 0}, .service = 40});
  return problem;
}

TEST(Flows, CountTheVehiclesThatTheHoursNeedAndTheirBreaks) {
  Problem problem = calls_next_door();
  problem.fleet = {{.count = 9,
                    .shift = {0, 480},
                    .breaks = std::vector<Break>{{.duration = 30, .begins = {30, 450}}},
                    .fixed_cost = 100,
                    .cost_per_time = 1}};
  // 1,200 minutes need three shifts of 450.
  const double optimum = 1200 + 3 * (100 + 30) + 1;
  EXPECT_THAT(bound_by_flows(problem), ::testing::Optional(::testing::AllOf(
                                           ::testing::Gt(0.99 * optimum), ::testing::Lt(optimum))));
}

TEST(Flows, CountTheReturnsToAPlantForEveryLoad) {
  Problem problem{.stops = {{.id = "depot", .location = Point{}}}, .capacity = {1000, 3}};
  for (int order = 0; order < 12; ++order) {
    problem.stops.push_back({.location = Point{}});
    problem.stops.push_back({.location = Point{50, 1e-3 * order}});
    problem.shipments.push_back({2 * order + 1, 2 * order + 2, {10, 1}});
  }
  // Three at a time make four trips.
  EXPECT_NEAR(bound_by_flows(problem).value_or(0), 4 * 100, 1);
}

}  // namespace
}  // namespace ruta
