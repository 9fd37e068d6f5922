#include <gmock/gmock.h>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/fast/strategy/stretches.hpp"
#include "ruta/search/fast/strategy/timed_beam.hpp"
#include "ruta/search/fast/strategy/timed_routes.hpp"
#include "ruta/search/solve.hpp"
#include "search/fleet_twists.hpp"

namespace ruta {
namespace {

VehicleRoutes some_plan(const Instance& instance) {
  try {
    return by_kind(
        instance,
        solve(instance, {.iterations = 30, .threads = 1, .without = {Lever::enumeration}}).routes);
  } catch (const InfeasibleError&) {
    return {};
  }
}

TEST(Stretches, OfAFeasiblePlanAreFeasibleAsAProblemOfTheirOwn) {
  int tried = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    const testing::Mix mix = testing::random_fleet_mix(seed, 8);
    SCOPED_TRACE(std::to_string(seed) + " " + mix.names);
    const Instance instance(mix.problem);
    const VehicleRoutes routes = some_plan(instance);
    Random random(seed);
    const std::vector<Stretch> stretches = cut_into_stretches(instance, routes, 3, random);
    if (stretches.empty()) continue;
    std::vector<const Stretch*> all;
    Routes stops;
    for (const Stretch& it : stretches) {
      all.push_back(&it);
      stops.emplace_back(routes[it.route].begin() + it.first, routes[it.route].begin() + it.end);
    }
    const StretchProblem part(instance, routes, all, {});
    EXPECT_THAT(violations(part.instance(), by_vehicle(part.instance(), part.routes())),
                ::testing::IsEmpty());
    EXPECT_EQ(part.in_whole(part.routes()), stops);
    ++tried;
  }
  EXPECT_GT(tried, 50);
}

/// solve() passes its result through the checker.
void expect_repeatable_gain(const Problem& problem, double least_gain) {
  const Instance instance(problem);
  const Options options{.iterations = 3000, .threads = 2, .route = {.iterations = 1, .nodes = 0}};
  const Record record = solve(instance, options);
  ASSERT_EQ(record.status, Status::feasible);
  EXPECT_LT(record.cost, (1 - least_gain) * record.history.front().cost);
  EXPECT_EQ(solve(instance, options).routes, record.routes);
}

TEST(LongRoutesSlow, OneTourIsSharedAmongThreads) {
  Problem problem = testing::random_problem(1, 2400, 4800);
  problem.open_routes = true;
  problem.vehicles = 1;
  expect_repeatable_gain(problem, 0.03);
}

TEST(LongRoutesSlow, SeveralFullRoutesKeepTheirRules) {
  Problem problem = testing::random_problem(2, 2400, 1150);
  for (int stop = 1; stop < 20; stop += 2)
    problem.rules.push_back({Rule::Kind::apart, {stop, stop + 1}});
  expect_repeatable_gain(problem, 0.03);
}

TEST(LongRoutesSlow, ARouteWithSlotsAndABreak) {
  Problem problem = testing::random_problem(3, 1200, 2400);
  problem.vehicles = 1;
  problem.breaks = {{30, {1500, 2500}}};
  for (int stop = 1; stop <= 1200; ++stop)
    problem.stops[stop].window = {2200.0 * (stop % 3), 2200.0 * (stop % 3 + 1)};
  expect_repeatable_gain(problem, 0.08);
}

/// One vehicle, and windows within `slack` of when it would reach the stops in their own order.
Problem planted_round(unsigned seed, int customers, int slack) {
  Problem problem = testing::random_problem(seed, customers, 100 * customers);
  problem.vehicles = 1;
  const Instance plain(problem);
  Random random(seed);
  double clock = 0;
  for (int stop = 1; stop <= customers; ++stop) {
    clock += plain.true_leg(0, stop - 1, stop).time;
    problem.stops[stop].window = {std::max(0.0, clock - random.below(slack)),
                                  clock + 1 + random.below(slack)};
  }
  return problem;
}

TEST(LongRoutesSlow, ARoundWithTightWindowsStartsWithAPlan) {
  const Instance instance(planted_round(6, 4000, 100));
  Route stops = instance.customers();
  std::ranges::stable_sort(stops, {}, [&](int stop) { return instance.closes(stop); });
  ASSERT_FALSE(violations(instance, {stops}).empty());
  const Routes start = timed_routes(instance, 1, [] { return false; });
  EXPECT_THAT(violations(instance, start), ::testing::IsEmpty());
  EXPECT_LT(timed_routes(instance, 1, [] { return true; })[0].size(), stops.size());
}

TEST(TimedBeam, FindsAnOrderExactlyWhereEnumerationDoes) {
  std::array<int, 2> cases{};
  for (unsigned seed = 0; seed < 100; ++seed) {
    Problem problem = planted_round(seed, 6, 60);
    Window& moved = problem.stops[1 + seed % 6].window;
    moved = {moved.opens / 2, (moved.opens + moved.closes) / 3};
    const Instance instance(problem);
    Route order = instance.customers();
    bool exists = false;
    do {
      exists = violations(instance, {order}).empty();
    } while (!exists && std::ranges::next_permutation(order).found);
    std::ranges::stable_sort(order, {}, [&](int stop) { return instance.closes(stop); });
    const std::optional<Route> found = order_by_beam(instance, 0, order, [] { return false; });
    EXPECT_EQ(found.has_value(), exists) << seed;
    EXPECT_EQ(violations(instance, {found.value_or(order)}).empty(), exists) << seed;
    ++cases[exists ? 1 : 0];
  }
  EXPECT_THAT(cases, ::testing::Each(::testing::Gt(10)));
}

TEST(FleetSlow, IsMinimisedRepeatablyOnSeveralThreadsAndByParts) {
  for (const int customers : {150, 1700}) {
    Problem problem = testing::random_problem(4, customers, 40);
    for (int stop = 1; stop <= customers; ++stop)
      problem.stops[stop].window = {70.0 * (stop % 9), 70.0 * (stop % 9) + 120};
    const Instance instance(problem);
    const Options options{.iterations = 8000, .threads = 3, .fewest_vehicles = true};
    const Record record = solve(instance, options);
    EXPECT_LT(std::ssize(record.routes), record.history.front().routes);
    EXPECT_EQ(solve(instance, options).routes, record.routes);
  }
}

TEST(Convergence, EndsARunEarlyOnlyIfThatIsAsked) {
  const Instance instance(testing::random_problem(5, 14));
  Options options{.iterations = 60'000, .threads = 1, .without = {Lever::enumeration}};
  const Record whole = solve(instance, options);
  options.stops_when_converged = true;
  const Record early = solve(instance, options);
  EXPECT_GE(whole.statistics.iterations, 60'000);
  EXPECT_LT(early.statistics.iterations, 30'000);
  EXPECT_NEAR(early.cost, whole.cost, 1e-9);
}

}  // namespace
}  // namespace ruta
