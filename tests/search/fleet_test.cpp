#include <gmock/gmock.h>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/solve.hpp"
#include "search/fleet_twists.hpp"

namespace ruta {
namespace {

using testing::Optimum;
using testing::Score;
using testing::Twist;

double tolerance_for(double cost) {
  return 1e-4 + 1e-14 * cost;
}

/// A problem, its optimum, and the form in which the solver is given it.
struct Trial {
  Trial(const Problem& given, unsigned its_seed)
      : problem(given),
        seed(its_seed),
        fewest(seed % 5 == 0),
        instance(seed % 7 < 2 ? testing::with_times_scaled(given, 1.0 / 7) : given),
        optimum(testing::enumerate_optimum(problem, fewest)) {}

  /// The oracle's word on the solver's plan; nothing if that has none.
  [[nodiscard]] std::optional<Score> solve_with(Options options) const {
    options.threads = 1;
    options.fewest_vehicles = fewest;
    try {
      const Record record = solve(instance, options);
      if (record.status != Status::feasible) return std::nullopt;
      SCOPED_TRACE(::testing::PrintToString(record.routes));
      const std::optional<Score> score = testing::score_of(problem, record.routes);
      EXPECT_TRUE(score.has_value());
      if (score && optimum && compare(*score) < 0 && has_spare_depot(record.routes))
        return *optimum;
      if (score) expect_true_claims(record, *score);
      return score;
    } catch (const InfeasibleError& error) {
      EXPECT_FALSE(optimum.has_value()) << "a false proof: " << error.what();
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
    return std::nullopt;
  }

  /// The oracle's own plans call at a depot only between two customers, so others may beat them.
  [[nodiscard]] bool has_spare_depot(const Routes& routes) const {
    const auto is_depot = [&](int stop) {
      return stop == problem.depot || problem.stops[stop].is_depot;
    };
    const auto are_depots = [&](int one, int next) { return is_depot(one) && is_depot(next); };
    return std::ranges::any_of(routes, [&](const Route& route) {
      return !route.empty() && (is_depot(route.front()) || is_depot(route.back()) ||
                                std::ranges::adjacent_find(route, are_depots) != route.end());
    });
  }

  void expect_true_claims(const Record& record, const Score& score) const {
    EXPECT_NEAR(record.cost, score.cost, tolerance_for(score.cost));
    ASSERT_TRUE(optimum.has_value());
    EXPECT_GE(compare(score), 0);
    if (record.fleet_proved_minimal) {
      EXPECT_LE(score.routes, optimum->routes);
    }
  }

  /// With the optimum; above 0 if it is worse.
  [[nodiscard]] int compare(const Score& score) const {
    if (score.missed != optimum->missed) return score.missed < optimum->missed ? -1 : 1;
    if (fewest && score.routes != optimum->routes) return score.routes - optimum->routes;
    if (std::abs(score.cost - optimum->cost) <= tolerance_for(optimum->cost)) return 0;
    return score.cost < optimum->cost ? -1 : 1;
  }

  [[nodiscard]] bool is_optimal(const std::optional<Score>& score) const {
    return optimum ? score && compare(*score) == 0 : !score;
  }

  [[nodiscard]] std::string label() const {
    if (!optimum) return "no solution";
    return "optimum " + std::to_string(optimum->cost) + " " +
           ::testing::PrintToString(optimum->plan);
  }

  Problem problem;
  unsigned seed;
  bool fewest;
  Instance instance;
  std::optional<Optimum> optimum;
};

/// Calls test(trial) for each seed's mix, of which at least half must have a solution.
template <class Test>
void for_mixes(unsigned first_seed, int count, int most_customers, const Test& test) {
  int solvable = 0;
  for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
    const auto [problem, names] =
        testing::random_fleet_mix(seed, 3 + static_cast<int>(seed) % (most_customers - 2));
    SCOPED_TRACE(names + std::to_string(seed));
    const Trial trial(problem, seed);
    SCOPED_TRACE(trial.label());
    solvable += trial.optimum ? 1 : 0;
    test(trial);
  }
  EXPECT_GE(solvable, count / 2);
}

void expect_optimum(const Trial& trial) {
  EXPECT_TRUE(trial.is_optimal(trial.solve_with({.iterations = 300})));
}

/// Returns whether the search alone finds the optimum too.
bool expect_plan_from_search(const Trial& trial) {
  const auto score = trial.solve_with({.iterations = 3000, .without = {Lever::enumeration}});
  EXPECT_EQ(score.has_value(), trial.optimum.has_value());
  return trial.is_optimal(score);
}

void expect_optima_from_search(unsigned first_seed, int count, int most_customers) {
  std::vector<unsigned> missed;
  for_mixes(first_seed, count, most_customers, [&](const Trial& trial) {
    if (!expect_plan_from_search(trial)) missed.push_back(trial.seed);
  });
  EXPECT_LE(std::ssize(missed), 1 + count / 30) << ::testing::PrintToString(missed);
}

void expect_optimum_kept(const Trial& trial) {
  if (!trial.optimum) return;
  Routes plan = trial.optimum->plan;
  while (!plan.empty() && plan.back().empty()) plan.pop_back();
  for (const int shakes : {0, 200}) {
    const Options options{.iterations = shakes, .initial = plan, .without = {Lever::enumeration}};
    EXPECT_TRUE(trial.is_optimal(trial.solve_with(options))) << shakes << " shakes";
  }
}

/// Moves, drops or adds one stop, which may be a depot, or has two vehicles trade routes.
void disturb(Routes& routes, const Problem& problem, Random& random) {
  const auto some_route = [&]() -> Route& {
    return routes[random.below(std::min(5, static_cast<int>(routes.size())))];
  };
  if (testing::one_in(random, 4)) return some_route().swap(some_route());
  const int stop = random.below(static_cast<int>(problem.stops.size()));
  if (!testing::one_in(random, 10)) {
    for (Route& route : routes) std::erase(route, stop);
  }
  if (testing::one_in(random, 6)) return;
  Route& route = some_route();
  route.insert(route.begin() + random.below(static_cast<int>(route.size()) + 1), stop);
}

/// Walks at random from plan to feasible plan. Returns how many of those tried were feasible.
int expect_checker_agrees(const Trial& trial, int plans) {
  Random random(trial.seed);
  Routes current = trial.optimum ? trial.optimum->plan : Routes{trial.instance.customers()};
  int feasible = 0;
  for (int step = 0; step < plans; ++step) {
    Routes routes = current;
    if (step > 0) disturb(routes, trial.problem, random);
    const std::optional<Score> score = testing::score_of(trial.problem, routes);
    const std::vector<std::string> found = violations(trial.instance, routes);
    EXPECT_EQ(found.empty(), score.has_value())
        << ::testing::PrintToString(routes) << ::testing::PrintToString(found);
    if (found.empty() != score.has_value()) break;
    if (!score) continue;
    EXPECT_NEAR(trial.instance.true_cost(routes), score->cost, tolerance_for(score->cost))
        << ::testing::PrintToString(routes);
    current = routes;
    ++feasible;
  }
  return feasible;
}

class EachFleetConstraint : public ::testing::TestWithParam<Twist> {};

TEST_P(EachFleetConstraint, ReachesTheEnumeratedOptimum) {
  int solvable = 0;
  int missed = 0;
  for (unsigned seed = 1; seed <= 8; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem = testing::problem_with_depots(seed, 6);
    GetParam().add(problem, random);
    const Trial trial(problem, seed);
    expect_optimum(trial);
    missed += expect_plan_from_search(trial) ? 0 : 1;
    solvable += trial.optimum ? 1 : 0;
  }
  EXPECT_GE(solvable, 3);
  EXPECT_EQ(missed, 0);
}

INSTANTIATE_TEST_SUITE_P(Fast, EachFleetConstraint, ::testing::ValuesIn(testing::fleet_twists),
                         [](const auto& tested) { return tested.param.name; });

TEST(MixedFleets, ReachTheEnumeratedOptimum) {
  for_mixes(100'000, 40, 6, expect_optimum);
}

TEST(MixedFleetsSlow, ReachTheEnumeratedOptimum) {
  for_mixes(1, 600, 8, expect_optimum);
}

TEST(MixedFleets, AreSolvedByTheSearchAlone) {
  expect_optima_from_search(200'000, 30, 6);
}

TEST(MixedFleetsSlow, AreSolvedByTheSearchAlone) {
  expect_optima_from_search(1000, 500, 7);
}

TEST(MixedFleets, KeepTheOptimumGivenAsAStart) {
  for_mixes(300'000, 40, 6, expect_optimum_kept);
}

TEST(MixedFleetsSlow, KeepTheOptimumGivenAsAStart) {
  for_mixes(2000, 600, 6, expect_optimum_kept);
}

TEST(MixedFleetsSlow, AreCheckedAsTheOracleJudgesThem) {
  int feasible = 0;
  for_mixes(3000, 1000, 6,
            [&](const Trial& trial) { feasible += expect_checker_agrees(trial, 60); });
  EXPECT_GT(feasible, 10'000);
  EXPECT_LT(feasible, 50'000);
}

/// Six deliveries must each open a route, or the collections do not fit.
TEST(Backhauls, AreServedWhenDeliveriesAreScarce) {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = testing::random_problem(seed, 60);
    problem.capacity = {9};
    problem.collections = Collections::after_deliveries;
    for (int stop = 1; stop <= 60; ++stop) {
      problem.stops[stop].demand = {stop <= 6 ? 1.0 : 0.0};
      if (stop > 6) problem.stops[stop].collect = {1};
    }
    const Record record = solve(Instance(problem), {.iterations = 3000, .threads = 1});
    ASSERT_EQ(record.status, Status::feasible);
    EXPECT_EQ(record.routes.size(), 6);
    EXPECT_TRUE(testing::score_of(problem, record.routes).has_value());
  }
}

/// The shipments from stop 1 to stop 2, from 1 to 3, and from the depot to 2.
TEST(SharedPlaces, CostWhatAStopForEachEndWould) {
  for (unsigned seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE(seed);
    Problem shared = testing::random_problem(seed, 4, 3);
    Problem apart = shared;
    shared.shipments = {{1, 2, {6}}, {1, 3, {7}}, {0, 2, {5}}};
    apart.shipments = {{1, 2, {6}}, {5, 3, {7}}, {6, 7, {5}}};
    for (const int place : {1, 0, 2})
      apart.stops.push_back({.location = apart.stops[place].location});
    const Record record = solve(Instance(shared), {.iterations = 300, .threads = 1});
    EXPECT_EQ(record.cost, testing::enumerate_optimum(apart).value().cost);
    EXPECT_TRUE(testing::score_of(apart, record.routes).has_value());
  }
}

}  // namespace
}  // namespace ruta
