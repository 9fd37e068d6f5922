#include <gtest/gtest.h>

#include "models/allocations.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::testing {
namespace {

TEST(Queries, EqualArithmeticUnderEveryStrategy) {
  int verdicts[2] = {};
  for (unsigned seed = 0; seed < 100; ++seed) {
    for (const ModelOptions& options : all_strategies()) {
      SCOPED_TRACE(label(seed, options));
      std::mt19937 random(seed);
      const Problem problem = random_mix(random, 8);
      Modelled it(problem, options);
      for (int query = 0; query < 20; ++query) {
        const Routes routes = random_allocation(random, 8, draw(random, 2, 9));
        const bool feasible = is_allocation(problem, routes);
        ++verdicts[feasible];
        ASSERT_EQ(it.model.admits(routes), feasible);
        ASSERT_EQ(it.model.admits_routes(routes), feasible);
        ASSERT_EQ(it.model.admits_routes(std::span(routes).first(2)),
                  route_fits(problem, routes[0]) && route_fits(problem, routes[1]));
      }
    }
  }
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 2000);
}

TEST(Queries, TheLastUnitOfAHugeLoadDecides) {
  for (const ModelOptions& options : all_strategies()) {
    Modelled it(packing_problem({4e11 + 1, 6e11 - 1, 6e11}, 1e12), options);
    const Routes full{{1, 2}, {3}};
    const Routes over{{1, 3}, {2}};
    EXPECT_TRUE(it.model.admits(full));
    EXPECT_TRUE(it.model.admits_routes(full));
    EXPECT_FALSE(it.model.admits(over));
    EXPECT_FALSE(it.model.admits_routes(over));
  }
}

TEST(Queries, AnAllocationHasEachCustomerOnce) {
  Modelled it(packing_problem({1, 1, 1}, 10));
  EXPECT_TRUE(it.model.admits({{1, 2}, {}, {3}}));
  EXPECT_FALSE(it.model.admits({{1, 2}}));
  EXPECT_FALSE(it.model.admits({{1, 2, 2}}));
  EXPECT_FALSE(it.model.admits({}));
}

TEST(Queries, StayRightAndAreCountedOverALongRun) {
  Modelled it(packing_problem({4, 5, 6}, 10));
  const Routes fitting{{1, 3}, {2}};
  const Routes overloaded{{2, 3}, {1}};
  for (int round = 0; round < 5000; ++round) {
    ASSERT_TRUE(it.model.admits_routes(fitting));
    ASSERT_EQ(it.model.admits(round % 2 == 0 ? fitting : overloaded), round % 2 == 0);
  }
  EXPECT_EQ(it.statistics.cp_queries, 10'000);
  EXPECT_GT(it.statistics.cp_propagations, 0);
  EXPECT_GT(it.statistics.cp_query_seconds, 0);
}

TEST(Queries, NeedNeitherLoadsNorCustomers) {
  Problem tour = packing_problem({0, 0}, 0);
  tour.capacity.clear();
  for (Stop& stop : tour.stops) stop.demand.clear();
  for (const ModelOptions& options : all_strategies()) {
    EXPECT_TRUE(Modelled(tour, options).model.admits({{1, 2}}));
    expect_fewest(tour, options, 1);
    EXPECT_TRUE(Modelled(packing_problem({}, 5), options).model.admits({}));
    expect_fewest(packing_problem({}, 5), options, 0);
  }
}

TEST(Queries, AProblemTooLargeToSearchStillGetsAnswers) {
  constexpr int customers = 20'000;
  Modelled it(packing_problem(std::vector<double>(customers, 5), 10));
  Routes routes;
  for (int stop = 1; stop < customers; stop += 2) routes.push_back({stop, stop + 1});
  EXPECT_TRUE(it.model.admits(routes));
  EXPECT_EQ(it.model.pack(customers / 2, ample).verdict, Verdict::unknown);
  EXPECT_EQ(it.model.pack(customers / 2 - 1, ample).verdict, Verdict::infeasible);

  std::vector<int> vehicle_of;
  EXPECT_EQ(it.model.reinsert(
                Routes(customers / 2), it.instance.customers(), [](int, int) { return 0; }, ample,
                vehicle_of),
            Verdict::unknown);

  routes.back().push_back(routes.front().back());
  routes.front().pop_back();
  EXPECT_FALSE(it.model.admits(routes));
}

TEST(Reinsertion, EqualsEnumerationUnderEveryStrategy) {
  int outcomes[2] = {};
  for (unsigned seed = 0; seed < 120; ++seed) {
    for (const ModelOptions& options : all_strategies()) {
      SCOPED_TRACE(label(seed, options));
      std::mt19937 random(seed);
      Modelled it(random_mix(random, 7), options);
      for (int round = 0; round < 8; ++round) ++outcomes[expect_exact_reinsertion(random, it)];
    }
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 1000);
}

TEST(Errors, GecodesLackOfMemoryIsTheStandardOne) {
  Modelled it(packing_problem({1, 2, 3}, 10),
              {.brancher = "greedy", .plugins = {plugin_file("probe")}});
  EXPECT_THROW(translating_gecodes_errors([&] { it.model.pack(3, ample); }), std::bad_alloc);
}

TEST(Reinsertion, TakesTheCheapestVehiclesThatFit) {
  Modelled it(packing_problem({9, 1, 1, 2, 1}, 10));
  std::vector<int> vehicle_of;
  const auto price = [](int, int vehicle) { return std::vector<Cost>{0, no_limit, 7}[vehicle]; };
  ASSERT_EQ(it.model.reinsert({{1}, {2}, {3}}, std::vector{5, 4}, price, ample, vehicle_of),
            Verdict::feasible);
  EXPECT_EQ(vehicle_of, (std::vector{0, 2}));
}

}  // namespace
}  // namespace ruta::testing
