#include <gmock/gmock.h>

#include "models/allocations.hpp"
#include "side/trial.hpp"

namespace ruta::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

ModelOptions third(const std::string& rule = "") {
  return {.plugins = {plugin_file("third")}, .plugin_options = {{"rule", rule}}};
}

void expect_optima(const std::string& rule, const SideOracle& oracle, double prize = 0) {
  constexpr int count = 10;
  int found = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = random_problem(seed, 6);
    problem.stops[1].prize = problem.stops[2].prize = prize;
    Trial trial(problem, third(rule), oracle);
    EXPECT_TRUE(trial.expect_sound({}));
    found += trial.expect_sound({.iterations = 2000,
                                 .threads = 1 + static_cast<int>(seed % 2),
                                 .without = {Lever::enumeration}})
                 ? 1
                 : 0;
    trial.expect_sound({.iterations = 0, .without = {Lever::enumeration}, .gap = 0});
  }
  EXPECT_GE(found, count - 1);
}

TEST(PlanConstraints, SeePositions) {
  expect_optima("order", [](const SeenPlan& it) -> std::optional<double> {
    for (int stop = 1; stop < 6; stop += 2) {
      if (it.vehicle_of[stop] == it.vehicle_of[stop + 1] &&
          it.position[stop] < it.position[stop + 1])
        return std::nullopt;
    }
    return it.position[1] == 2 ? std::optional(0.0) : std::nullopt;
  });
}

TEST(PlanConstraints, SeeTimesAndAddToTheCost) {
  expect_optima("time", [](const SeenPlan& it) {
    return it.begins[1] + 20 <= it.begins[2] ? std::optional(0.5 * it.begins[3]) : std::nullopt;
  });
}

TEST(PlanConstraints, SeeWhoIsLeftOut) {
  const auto oracle = [](const SeenPlan& it) {
    return (it.vehicle_of[1] == 0) == (it.vehicle_of[2] == 0) ? std::optional(0.0) : std::nullopt;
  };
  expect_optima("both-or-neither", oracle, 25);
}

TEST(PlanConstraints, AreToldTheSeed) {
  EXPECT_THAT([] { solve(Instance(random_problem(1, 5)), {.seed = 77, .model = third("seed")}); },
              ThrowsMessage<InputError>(HasSubstr("the seed is 77")));
}

TEST(PluginStrategies, FindTheFewestVehiclesWithAndWithoutRestarts) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Problem problem = random_mix(random, 7, false);
    ModelOptions options = third();
    options.plugin_propagation = std::array{"sums", "lazy", ""}[seed % 3];
    options.restarts = static_cast<Restarts>(seed / 3 % 3);
    options.uses_no_goods = seed % 2 == 0;
    options.brancher = seed % 5 < 2 ? "failure-driven" : "best-fit";
    expect_fewest(problem, options, enumerate_fewest(problem));
  }
}

Record solve_by(const Problem& problem, std::vector<std::string> neighbourhoods, int iterations) {
  return solve(Instance(problem),
               {.preset = Preset::paper,
                .iterations = iterations,
                .model = third(),
                .paper = {.first_descent = false, .neighbourhoods = std::move(neighbourhoods)}});
}

TEST(Neighbourhoods, AreChosenByName) {
  const Problem problem = random_problem(3, 25, 5);
  const double start = solve_by(problem, {}, 0).cost;
  for (const char* name : {"trade", "region", "swap"}) {
    const Record record = solve_by(problem, {name}, 3);
    EXPECT_EQ(score_of(problem, record.routes).value_or(Score{}).cost, record.cost) << name;
    EXPECT_LT(record.cost, start) << name;
  }
  EXPECT_THAT([&] { solve_by(problem, {"stray"}, 1); },
              ThrowsMessage<InputError>(HasSubstr("'stray' failed")));
  EXPECT_THAT([&] { solve_by(problem, {"swop"}, 1); },
              ThrowsMessage<InputError>(HasSubstr("unknown neighbourhood 'swop'")));
}

/// Convex, so that no route costs more than it would with further stops.
Cost price_by_numbers(const Route& stops, bool /*is_final*/) {
  const Cost sum = std::accumulate(stops.begin(), stops.end(), 0);
  return sum * sum;
}

/// The least price of another allocation than the region's own.
// NOLINTNEXTLINE(misc-no-recursion)
Cost least_other(const Problem& problem, const Region& region, Routes kept, std::size_t next = 0) {
  if (next == region.stops.size()) {
    Cost price = 0;
    for (const Route& route : kept) price += price_by_numbers(route, true);
    const bool is_same = std::ranges::equal(kept, region.routes, std::ranges::is_permutation);
    return is_allocation(problem, kept) && !is_same ? price : no_limit;
  }
  Cost least = no_limit;
  for (Route& route : kept) {
    route.push_back(region.stops[next]);
    least = std::min(least, least_other(problem, region, kept, next + 1));
    route.pop_back();
  }
  return least;
}

TEST(RegionSearch, FindsTheBestOtherAllocationWithEveryStrategyAndBrancher) {
  constexpr std::array branchers{"input-order", "best-fit", "fullest-fill", "failure-driven",
                                 "sweep"};
  int compared = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const Problem problem = random_loads(random, 8, false);
    const Region region{random_allocation(random, 8, 3),
                        {0, 0, 0},
                        some_customers(random, 8, 5),
                        {0, 1, 2},
                        price_by_numbers};
    Routes kept = region.routes;
    for (Route& route : kept)
      std::erase_if(route, [&](int stop) { return std::ranges::count(region.stops, stop) > 0; });
    if (!is_allocation(problem, region.routes) || std::ranges::count(kept, Route{}) > 1) continue;
    Modelled it(problem, {.propagation = static_cast<Propagation>(seed % 3),
                          .brancher = branchers[seed % 5]});
    const std::optional<Routes> found = it.model.reallocate(region, ample);
    Cost price = found ? 0 : no_limit;
    for (const Route& route : found.value_or(Routes{})) price += price_by_numbers(route, true);
    EXPECT_EQ(price, least_other(problem, region, kept)) << seed;
    ++compared;
  }
  EXPECT_GT(compared, 20);
}

}  // namespace
}  // namespace ruta::testing
