#include "ruta/search/solve.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "support/oracles.hpp"

namespace ruta {
namespace {

using ::testing::HasSubstr;
using testing::random_problem;

/// Every vehicle is exactly full in the one packing that the demands were cut from.
Problem brim_full_problem(int vehicles) {
  Problem problem = random_problem(5, 3 * vehicles);
  problem.capacity = {100};
  problem.vehicles = vehicles;
  for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
    const double first = 21 + vehicle * 7 % 19;
    const double second = 25 + vehicle * 5 % 17;
    problem.stops[1 + vehicle].demand = {first};
    problem.stops[1 + vehicles + vehicle].demand = {second};
    problem.stops[1 + 2 * vehicles + vehicle].demand = {100 - first - second};
  }
  return problem;
}

TEST(Fast, RepeatsItselfGivenSeedThreadsAndIterations) {
  const Instance instance(random_problem(1, 120, 8));
  for (const int threads : {1, 3}) {
    const Options options{.iterations = 4000, .seed = 7, .threads = threads};
    EXPECT_EQ(solve(instance, options).routes, solve(instance, options).routes);
  }
  EXPECT_NE(solve(instance, {.iterations = 4000, .seed = 1, .threads = 1}).routes,
            solve(instance, {.iterations = 4000, .seed = 2, .threads = 1}).routes);
}

TEST(Fast, ImprovesALargeProblemByPartsOnSeveralThreads) {
  Problem problem = random_problem(2, 1700, 10);
  problem.max_stops = 11;
  for (int stop = 1; stop < 100; stop += 3) {
    problem.rules.push_back({Rule::Kind::together, {stop, stop + 1}});
    problem.rules.push_back({Rule::Kind::apart, {stop, stop + 2}});
    problem.shipments.push_back({stop + 200, stop + 400, {2}});
    problem.stops[stop + 600].window = {100, 150};
  }
  const Instance instance(problem);
  const Options options{.iterations = 15'000, .threads = 2};
  const Record record = solve(instance, options);
  EXPECT_LT(record.cost, record.history.front().cost);
  EXPECT_EQ(solve(instance, options).routes, record.routes);
  const Options whole{.iterations = 15'000, .threads = 2, .without = {Lever::decomposition}};
  EXPECT_NE(solve(instance, whole).routes, record.routes);
}

TEST(FastSlow, SearchesARouteTooLongForATable) {
  Problem problem = random_problem(2, 3600, 3600);
  problem.vehicles = 1;
  const Record record = solve(Instance(problem), {.iterations = 5000, .threads = 1});
  EXPECT_LT(record.cost, record.history.front().cost);
}

TEST(Fast, AsksGecodeMoreOftenOnRequestAndFindsTheSameRoutes) {
  const Instance instance(random_problem(3, 30, 5));
  const auto run = [&](CpCheck check, CpScope scope) {
    return solve(instance,
                 {.iterations = 1000, .threads = 1, .cp_check = check, .cp_scope = scope});
  };
  const Record incumbent = run(CpCheck::incumbent, CpScope::routes);
  const Record accepted = run(CpCheck::accepted, CpScope::full);
  const Record moves = run(CpCheck::moves, CpScope::routes);
  EXPECT_GT(incumbent.statistics.cp_queries, 0);
  EXPECT_GT(accepted.statistics.cp_queries, incumbent.statistics.cp_queries);
  EXPECT_GT(moves.statistics.cp_queries, accepted.statistics.cp_queries);
  EXPECT_EQ(accepted.routes, incumbent.routes);
  EXPECT_EQ(moves.routes, incumbent.routes);
}

TEST(FastSlow, EachLeverChangesTheSearch) {
  const Instance instance(random_problem(4, 200, 8));
  const auto path = [&](std::vector<Lever> without) {
    const Record record =
        solve(instance, {.iterations = 120'000, .threads = 1, .without = std::move(without)});
    EXPECT_THAT(violations(instance, record.routes), ::testing::IsEmpty());
    return std::pair(record.statistics.lr_calls, record.routes);
  };
  const auto usual = path({});
  for (const Lever lever : {Lever::descent, Lever::swap_star, Lever::crossings, Lever::population,
                            Lever::route_control}) {
    EXPECT_NE(path({lever}), usual) << lever_names.at(static_cast<int>(lever));
  }
  EXPECT_EQ(path({Lever::reordering}), usual);
}

TEST(Fast, FillsAFleetWithNoRoomToSpare) {
  Problem problem = brim_full_problem(12);
  EXPECT_EQ(solve(Instance(problem), {.iterations = 10'000, .threads = 1}).routes.size(), 12);
  problem.vehicles.reset();
  const Record fewest =
      solve(Instance(problem), {.iterations = 20'000, .threads = 1, .fewest_vehicles = true});
  EXPECT_EQ(fewest.routes.size(), 12);
  EXPECT_TRUE(fewest.fleet_proved_minimal);
}

TEST(Fast, SaysWhatWasInTheWayWhenItFindsNothing) {
  Problem problem{.stops = {{"depot", Point{}}, {"east", Point{10, 0}}, {"west", Point{-10, 0}}},
                  .vehicles = 1};
  problem.stops[1].window = problem.stops[2].window = {10, 15};
  const Record record =
      solve(Instance(problem), {.iterations = 500, .threads = 1, .without = {Lever::enumeration}});
  EXPECT_EQ(record.status, Status::none_found);
  EXPECT_THAT(record.notes, ::testing::ElementsAre(HasSubstr("time windows")));
}

TEST(Solve, GivesASolutionEvenIfStoppedAtOnce) {
  const Instance instance(random_problem(4, 60));
  std::stop_source stop;
  const Record record = solve(
      instance, {.time_limit = 3600}, [&](const Progress&) { stop.request_stop(); },
      stop.get_token());
  EXPECT_TRUE(record.interrupted);
  EXPECT_THAT(violations(instance, record.routes), ::testing::IsEmpty());
}

TEST(Solve, KeepsAStartingPlanThatFits) {
  const Instance instance(random_problem(5, 40));
  const Record first = solve(instance, {.iterations = 5000, .threads = 1});
  const Record resumed = solve(instance, {.iterations = 10, .threads = 1, .initial = first.routes});
  EXPECT_EQ(resumed.history.front().cost, first.cost);
  EXPECT_LE(resumed.cost, first.cost);
  EXPECT_THAT(resumed.notes, ::testing::IsEmpty());
}

TEST(Solve, RepairsAStartingPlanUnderEitherPreset) {
  const Instance instance(random_problem(6, 9));
  for (const Preset preset : {Preset::fast, Preset::paper}) {
    Options options = Options::of(preset);
    options.iterations = 5;
    options.initial = Routes{{1, 2, 3, 4, 5, 6, 7}, {7, 99, 8}};
    const Record record = solve(instance, options);
    EXPECT_THAT(violations(instance, record.routes), ::testing::IsEmpty());
    EXPECT_THAT(record.notes, ::testing::Contains(HasSubstr("added 9")));
  }
}

TEST(Solve, ClaimsOnlyTrueProofsOfOrder) {
  int proved = 0;
  for (unsigned seed = 1; seed <= 10; ++seed) {
    Problem problem = random_problem(seed, 7, 20);
    problem.vehicles = 1;
    problem.open_routes = seed % 2 == 0;
    if (seed % 3 == 0) problem.shipments = {{5, 1}, {2, 6}, {7, 3}};
    const Record record = solve(Instance(problem), {.iterations = 0, .threads = 1});
    if (record.status != Status::feasible || !record.proofs[0].order_proved_optimal) continue;
    ++proved;
    EXPECT_EQ(record.cost, testing::enumerate_optimum(problem).value_or(testing::Optimum{}).cost)
        << seed;
  }
  EXPECT_GE(proved, 7);
}

TEST(Solve, ServesManyAbsentStopsUnderRules) {
  Problem problem = random_problem(8, 500, 10);
  for (int stop = 1; stop <= 200; stop += 2) {
    problem.rules.push_back({Rule::Kind::together, {stop, 501 - stop}});
    problem.rules.push_back({Rule::Kind::apart, {stop, stop + 1, 300 - stop / 2}});
  }
  const Instance instance(problem);
  const Record record = solve(instance, {.iterations = 100, .threads = 1, .initial = Routes{{1}}});
  EXPECT_THAT(violations(instance, record.routes), ::testing::IsEmpty());
}

TEST(Solve, RefusesBadOptions) {
  const Instance instance(random_problem(7, 3));
  EXPECT_THROW(solve(instance, {.time_limit = -1}), InputError);
  EXPECT_THROW(solve(instance, {.threads = -1}), InputError);
}

}  // namespace
}  // namespace ruta
