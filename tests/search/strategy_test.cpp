#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "ruta/problem/checker.hpp"
#include "ruta/search/fast/strategy/offspring.hpp"
#include "ruta/search/fast/strategy/partition.hpp"
#include "ruta/search/fast/strategy/savings.hpp"
#include "ruta/search/fast/strategy/thread_pool.hpp"
#include "support/oracles.hpp"

namespace ruta {
namespace {

using ::testing::UnorderedElementsAre;
using ::testing::UnorderedElementsAreArray;

TEST(Partition, KeepsEachRouteAndKeepsTownsApart) {
  Problem problem = testing::random_problem(1, 400, 5);
  for (int stop = 201; stop <= 400; ++stop) problem.stops[stop].location->x += 10'000;
  const Instance instance(problem);
  VehicleRoutes routes(80);
  for (int stop = 1; stop <= 400; ++stop) routes[(stop - 1) / 5].push_back(stop);
  Random random(1);
  for (const int parts : {1, 8, 500}) {
    const std::vector<VehicleRoutes> groups = partition(instance, routes, parts, random);
    EXPECT_EQ(groups.size(), std::min(parts, 80));
    VehicleRoutes all;
    int mixed = 0;
    for (const VehicleRoutes& group : groups) {
      all.insert(all.end(), group.begin(), group.end());
      const auto far = std::ranges::count_if(group, [](const Route& it) { return it[0] > 200; });
      mixed += far > 0 && far < std::ssize(group) ? 1 : 0;
    }
    EXPECT_THAT(all, UnorderedElementsAreArray(routes));
    EXPECT_LE(mixed, 2);
  }
}

TEST(Partition, DealsOutEachSpareVehicleAndUnservedStopOnce) {
  Problem problem = testing::random_problem(2, 120, 5);
  problem.fleet = {{.id = "van", .count = 13}, {.id = "lorry", .count = 12, .fixed_cost = 50}};
  for (int stop = 101; stop <= 120; ++stop) problem.stops[stop].prize = 10;
  const Instance instance(problem);
  VehicleRoutes routes(20);
  for (int stop = 1; stop <= 100; ++stop) routes[(stop - 1) / 5].push_back(stop);
  for (int route = 0; route < 20; ++route) routes[route].kind = route % 2;
  Random random(1);
  Route stops;
  std::array<int, 2> stock{};
  int fleet = 0;
  for (const Part& part : split_problem(instance, routes, 4, 3, random)) {
    for (const Route& route : part.routes) std::ranges::copy(route, std::back_inserter(stops));
    std::ranges::copy(part.left_out, std::back_inserter(stops));
    for (const int kind : {0, 1}) {
      EXPECT_GE(part.stock[kind], std::ranges::count(part.routes, kind, &VehicleRoute::kind));
      stock[kind] += part.stock[kind];
    }
    EXPECT_GE(part.fleet, std::ssize(part.routes));
    fleet += part.fleet;
  }
  EXPECT_THAT(stops, UnorderedElementsAreArray(instance.customers()));
  EXPECT_THAT(stock, ::testing::ElementsAre(13, 12));
  EXPECT_EQ(fleet, 23);
}

TEST(RouteSelection, GrowsOverTheRoutesOnWhichTheParentsDisagree) {
  const Instance instance(testing::random_problem(1, 8));
  const Network network(instance, {}, instance.customers());
  const VehicleRoutes receiver = by_kind(instance, {{1, 2}, {3, 4}, {5, 6}, {7, 8}});
  const VehicleRoutes donor = by_kind(instance, {{5, 6}, {1, 3}, {7}, {2, 4}, {8}});
  RouteSelection selection(network, receiver, donor);
  Random random(1);
  EXPECT_FALSE(selection.grow(5, 3, random));
  ASSERT_TRUE(selection.grow(1, 4, random));
  EXPECT_THAT(selection.routes(), UnorderedElementsAre(1, 3));
  EXPECT_THAT(selection.losers(), UnorderedElementsAre(0, 1));
  EXPECT_EQ(selection.taken(0), 2);
  const std::uint64_t signature = selection.signature();
  ASSERT_TRUE(selection.grow(4, 4, random));
  EXPECT_EQ(selection.signature(), signature);
  ASSERT_TRUE(selection.grow(7, 1, random));
  EXPECT_NE(selection.signature(), signature);
  EXPECT_FALSE(selection.has(8));
}

TEST(PenaltyControl, FindsEachLimitsOwnPrice) {
  const Instance instance(testing::random_problem(1, 8));
  PenaltyControl control(instance, {}, 10);
  for (int shake = 0; shake < 200'000; ++shake) {
    const PenaltyWeights& weights = control.weights();
    control.observe((weights[Limit::overload] < 2 ? 1U : 0U) |
                    (weights[Limit::stops] < 500 ? 1U : 0U) << static_cast<int>(Limit::stops));
  }
  EXPECT_NEAR(control.weights()[Limit::overload], 2, 0.1);
  EXPECT_NEAR(control.weights()[Limit::stops], 500, 25);
}

TEST(ThreadPool, GivesEachWorkerFixedTasksAndPassesOnAFailure) {
  const Instance instance(testing::random_problem(1, 8));
  ruta::Run run(instance, {.threads = 3});
  ThreadPool pool(run);
  std::vector<int> done_by(7, -1);
  pool.share(7, [&](int worker, int task) { done_by[task] = worker; });
  EXPECT_EQ(done_by, (std::vector{0, 1, 2, 0, 1, 2, 0}));
  const auto fail = [](int worker, int /*task*/) {
    if (worker == 2) throw std::range_error("failed");
  };
  EXPECT_THROW(pool.share(3, fail), std::range_error);
  EXPECT_TRUE(run.interrupted());
}

class Reproducing : public ::testing::Test {
 protected:
  static Problem problem() {
    Problem problem = testing::random_problem(2, 80, 6);
    for (int stop = 1; stop < 20; stop += 2) problem.shipments.push_back({stop, stop + 1, {3}});
    return problem;
  }

  Member make_member() {
    const CoolingSchedule schedule{.hot = 3 * leg, .cold = leg, .shakes = 1500};
    return {reproduction.make_member(network.to_nodes(start), {80, 0.5}, schedule).value(), 80};
  }

  Instance instance{problem()};
  ruta::Run run{instance, {.iterations = 1'000'000, .threads = 1}};
  Worker worker{run, 0};
  VehicleRoutes start = by_kind(instance, savings_routes(instance, 80));
  Network network{instance, start};
  double leg = typical_leg(instance, start);
  Reproduction reproduction{network, worker, start, leg};
};

TEST_F(Reproducing, CrossoverServesEveryNodeWithRoutesOfBothParents) {
  const VehicleRoutes receiver = make_member().solution.routes;
  const VehicleRoutes donor = make_member().solution.routes;
  Workspace space(network, worker);
  Crossover crossover(space);
  std::set<Routes> offspring;
  int donated = 0;
  for (int round = 0; round < 10; ++round) {
    space.plan.assign(receiver, 80);
    space.set_weights(PenaltyControl(instance, start, leg).weights());
    EXPECT_FALSE(crossover.cross(receiver, donor).empty());
    const VehicleRoutes routes = space.plan.routes();
    EXPECT_THAT(violations(instance, by_vehicle(instance, network.to_stops(routes))),
                ::testing::Each(::testing::HasSubstr("over the capacity")));
    offspring.emplace(routes.begin(), routes.end());
    donated += static_cast<int>(std::ranges::any_of(routes, [&](const VehicleRoute& route) {
      return std::ranges::count(donor, route) > std::ranges::count(receiver, route);
    }));
  }
  EXPECT_GE(offspring.size(), 8);
  EXPECT_GE(donated, 5);

  space.plan.assign(receiver, 80);
  EXPECT_TRUE(crossover.cross(receiver, receiver).empty());
  EXPECT_FALSE(crossover.saw_new_selection());
}

TEST_F(Reproducing, OffspringReplaceTheirParentOnlyWhenFeasibleAndBetter) {
  const std::vector members{make_member(), make_member()};
  const Candidate improved = reproduction.improve(members, 0).solution;
  const Routes routes = by_vehicle(instance, network.to_stops(improved.routes));
  EXPECT_THAT(violations(instance, routes), ::testing::IsEmpty());
  EXPECT_EQ(improved.rank.cost, instance.true_cost(routes));
  EXPECT_LT(improved.rank.cost, members[0].solution.rank.cost);
}

}  // namespace
}  // namespace ruta
