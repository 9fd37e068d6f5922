#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "ruta/problem/errors.hpp"
#include "ruta/search/paper/paper_search.hpp"
#include "variants.hpp"

namespace ruta {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Options paper_options(std::int64_t iterations) {
  Options options = Options::of(Preset::paper);
  options.iterations = iterations;
  return options;
}

void expect_optimum(const Problem& problem, const Options& options,
                    const std::function<bool(const Routes&)>& side_constraint = {}) {
  const auto optimum =
      testing::enumerate_optimum(problem, options.fewest_vehicles, side_constraint);
  ASSERT_TRUE(optimum);
  const Record record = solve(Instance(problem), options);
  ASSERT_EQ(record.status, Status::feasible);
  EXPECT_NEAR(record.cost, optimum->cost, 1e-6);
  if (options.fewest_vehicles) {
    EXPECT_EQ(routes_in_use(record.routes), optimum->routes);
  }
}

class PaperPreset : public ::testing::TestWithParam<testing::Variant> {};

TEST_P(PaperPreset, ReachesTheEnumeratedOptimum) {
  for (unsigned seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Options options = paper_options(40);
    options.fewest_vehicles = seed % 2 == 0;
    expect_optimum(GetParam().problem(seed, 7, 3), options);
  }
}

TEST_P(PaperPreset, EveryStrategyGivesTheSameRoutes) {
  const Instance instance(GetParam().problem(1, 14, 4));
  Options options = paper_options(0);
  options.fewest_vehicles = false;
  options.initial = solve(instance, options).routes;
  options.iterations = 1;
  const Record expected = solve(instance, options);
  for (const auto propagation :
       {Propagation::paper, Propagation::channel, Propagation::binpacking}) {
    for (const auto check : {CpCheck::moves, CpCheck::accepted, CpCheck::incumbent}) {
      for (const auto scope : {CpScope::routes, CpScope::full}) {
        options.model.propagation = propagation;
        options.cp_check = check;
        options.cp_scope = scope;
        const Record record = solve(instance, options);
        EXPECT_EQ(record.routes, expected.routes);
        EXPECT_EQ(record.statistics.shakes, expected.statistics.shakes);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Variants, PaperPreset, ::testing::ValuesIn(testing::variants),
                         ::testing::PrintToStringParamName());

TEST(PaperSearch, HonoursAPluginsConstraintOnAllRoutes) {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Problem problem = testing::random_problem(seed, 7, 3);
    Options options = paper_options(20);
    options.model.plugins = {RUTA_LOAD_SPREAD_PLUGIN};
    expect_optimum(problem, options, [&](const Routes& routes) {
      std::vector<double> loads;
      for (const Route& route : routes) {
        loads.push_back(std::accumulate(route.begin(), route.end(), 0.0, [&](double sum, int stop) {
          return sum + problem.stops[stop].demand[0];
        }));
      }
      return std::ranges::max(loads) - std::ranges::min(loads) <= problem.capacity[0] / 4;
    });
  }
}

TEST(PaperSearch, ExchangesOneStopForTwoBetweenBrimFullVehicles) {
  Problem problem = testing::random_problem(1, 7, 3);
  const std::vector<double> demands{4, 2, 9, 4, 3, 7, 7};
  for (int stop = 1; stop <= 7; ++stop) problem.stops[stop].demand = {demands[stop - 1]};
  problem.capacity = {18};
  expect_optimum(problem, paper_options(40));
}

TEST(PaperSearch, AsksGecodeAsOftenAsTold) {
  const Instance instance(testing::random_problem(1, 20, 5));
  const auto queries = [&](CpCheck check) {
    Options options = paper_options(2);
    options.cp_check = check;
    return solve(instance, options).statistics.cp_queries;
  };
  EXPECT_GT(queries(CpCheck::moves), queries(CpCheck::accepted));
  EXPECT_GT(queries(CpCheck::accepted), queries(CpCheck::incumbent));
  EXPECT_GT(queries(CpCheck::incumbent), 0);
}

TEST(PaperSearch, HistoryHoldsBothStartsOfTable2) {
  const Instance instance(testing::random_problem(2, 25, 5));
  Options options = paper_options(3);
  const Record with_descent = solve(instance, options);
  options.paper.first_descent = false;
  const Record without = solve(instance, options);

  EXPECT_EQ(std::ranges::count(with_descent.history, 0, &Improvement::iteration), 2);
  EXPECT_EQ(std::ranges::count(without.history, 0, &Improvement::iteration), 1);
  EXPECT_EQ(without.history.at(0).cost, with_descent.history.at(0).cost);
  EXPECT_EQ(without.history.at(1).iteration, 1);
  EXPECT_EQ(without.statistics.iterations, 3);
  EXPECT_TRUE(without.fleet_proved_minimal);
}

TEST(PaperSearch, ReturnsItsBestWhenAskedToStop) {
  const std::stop_source source;
  const Record record = solve(
      Instance(testing::random_problem(1, 60, 10)), paper_options(1'000'000),
      [stop = source](const Progress& progress) mutable {
        if (progress.best.status == Status::feasible) stop.request_stop();
      },
      source.get_token());
  EXPECT_EQ(record.status, Status::feasible);
  EXPECT_TRUE(record.interrupted);
  EXPECT_EQ(record.statistics.iterations, 0);
}

TEST(PaperSearch, GivesUpAStartWithTooManyVehicles) {
  Problem problem = testing::random_problem(1, 6, 3);
  for (int stop = 1; stop <= 6; ++stop) problem.stops[stop].demand = {1};
  problem.capacity = {3};
  Options options = paper_options(0);
  options.initial = {{1, 2}, {3, 4}, {5, 6}};
  options.paper.first_descent = false;
  EXPECT_EQ(solve(Instance(problem), options).routes.size(), 2U);
}

TEST(PaperSearch, SaysWhyRulesCannotHold) {
  Problem problem = testing::random_problem(1, 6, 6);
  problem.vehicles = 2;
  for (const auto& [a, b] : {std::pair{1, 2}, {2, 3}, {1, 3}}) {
    problem.rules.push_back({.kind = Rule::Kind::apart, .stops = {a, b}, .source = "rules.txt:1"});
  }
  EXPECT_THAT([&] { solve(Instance(problem), paper_options(1)); },
              ThrowsMessage<InfeasibleError>(HasSubstr("rules.txt:1")));
}

TEST(PaperSearch, SaysWhatIsStillTooLong) {
  const Problem problem{
      .stops = {{.location = Point{0, 0}}, {.location = Point{10, 0}}, {.location = Point{-10, 0}}},
      .vehicles = 1,
      .max_length = 35};
  const Record record = solve(Instance(problem), paper_options(1));
  EXPECT_EQ(record.status, Status::none_found);
  EXPECT_THAT(record.notes, Contains(HasSubstr("over the limit of 35")));
}

/// Small vans, and two lorries, which may hold more than the problem's own vehicle.
Problem with_lorries(Problem problem, unsigned seed) {
  problem.fleet = {{.id = "van", .count = {}, .capacity = problem.capacity},
                   {.id = "lorry", .count = 1 + seed % 2, .capacity = problem.capacity}};
  problem.fleet[0].capacity[0] = 10;
  problem.fleet[1].capacity[0] = 15 + 4 * (seed % 3);
  return problem;
}

TEST_P(PaperPreset, ReachesTheOptimumWithCapacitiesThatDiffer) {
  for (unsigned seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Problem problem = with_lorries(GetParam().problem(seed, 7, 3), seed);
    Options options = paper_options(40);
    options.fewest_vehicles = seed % 2 == 0;
    options.cp_check = static_cast<CpCheck>(seed % 3);
    options.cp_scope = seed > 3 ? CpScope::full : CpScope::routes;
    expect_optimum(problem, options);
  }
}

TEST(PaperSearch, KeepsAStartingPlanOnAMixedFleet) {
  const Problem problem = with_lorries(testing::random_problem(1, 7, 3), 1);
  const testing::Optimum optimum = testing::enumerate_optimum(problem).value();
  Options options = paper_options(0);
  options.fewest_vehicles = false;
  options.initial = optimum.plan;
  EXPECT_EQ(solve(Instance(problem), options).cost, optimum.cost);
}

TEST(PaperSearch, RefusesByNameAllThatAFleetAddsButCapacities) {
  const auto expect_refusal = [](const std::function<void(Problem&)>& add, const char* cause) {
    Problem problem = with_lorries(testing::random_problem(1, 4), 1);
    add(problem);
    EXPECT_THAT([&] { solve(Instance(problem), paper_options(1)); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_refusal([](Problem& it) { it.locked = {{1}}; }, "locked routes");
  expect_refusal([](Problem& it) { it.allow_unserved = true; }, "`allow_unserved`");
  expect_refusal([](Problem& it) { it.reload = true; }, "reloading");
  expect_refusal([](Problem& it) { it.stops[1].vehicle = "lorry"; }, "required vehicles");
  expect_refusal([](Problem& it) { it.stops[1].prize = 1; }, "prizes");
  expect_refusal([](Problem& it) { it.stops[1].group = it.stops[2].group = "G"; }, "groups");
  expect_refusal([](Problem& it) { it.stops[1].collect = {1}; }, "collections");
  expect_refusal([](Problem& it) { it.stops[1].release = 1; }, "release times");
  expect_refusal([](Problem& it) { it.fleet[0].open_end = true; }, "own start or end");
  expect_refusal([](Problem& it) { it.fleet[0].fixed_cost = 1; }, "costs");
  expect_refusal([](Problem& it) { it.fleet[0].shift.closes = 900; }, "shifts");
  expect_refusal([](Problem& it) { it.max_duration = 900; }, "shifts");
  expect_refusal([](Problem& it) { it.breaks = {{30, {100, 200}}}; }, "breaks");
  expect_refusal([](Problem& it) { it.fleet[0].max_distance = 900; }, "own limits");
}

TEST(PaperSearch, RefusesByNameWhatItCannotHonour) {
  const auto expect_refusal = [](const Problem& problem, const char* cause) {
    EXPECT_THAT([&] { solve(Instance(problem), Options::of(Preset::paper)); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  Problem timed = testing::random_problem(1, 4);
  timed.stops[1].window.closes = 1000;
  expect_refusal(timed, "time windows");
  Problem paired = testing::random_problem(1, 4);
  paired.shipments = {{.pickup = 1, .delivery = 2, .amount = {1}}};
  expect_refusal(paired, "pickups");
  expect_refusal(testing::random_problem(1, most_paper_customers + 1), "too large");
}

}  // namespace
}  // namespace ruta
