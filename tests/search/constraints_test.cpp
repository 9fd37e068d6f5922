#include <gtest/gtest.h>

#include "ruta/problem/errors.hpp"
#include "ruta/search/random.hpp"
#include "ruta/search/solve.hpp"
#include "search/twists.hpp"
#include "support/oracles.hpp"

namespace ruta {
namespace {

using testing::Twist;
using testing::twists;

/// Returns whether the problem has a solution.
bool expect_enumerated_optimum(const Problem& problem, bool fewest, int shakes) {
  const auto optimum = testing::enumerate_optimum(problem, fewest);
  try {
    const Record record =
        solve(Instance(problem), {.iterations = shakes, .threads = 1, .fewest_vehicles = fewest});
    EXPECT_EQ(record.status == Status::feasible, optimum.has_value());
    if (!optimum) return false;
    EXPECT_NEAR(record.cost, optimum->cost, 1e-4 + 1e-15 * optimum->cost);
    EXPECT_TRUE(!fewest || std::ssize(record.routes) == optimum->routes);
  } catch (const InfeasibleError& error) {
    EXPECT_FALSE(optimum.has_value()) << error.what();
  }
  return optimum.has_value();
}

class EachConstraint : public ::testing::TestWithParam<Twist> {};

TEST_P(EachConstraint, ReachesTheEnumeratedOptimum) {
  int solvable = 0;
  for (unsigned seed = 1; seed <= 8; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem = testing::random_problem(seed, 7);
    GetParam().add(problem, random);
    solvable += expect_enumerated_optimum(problem, seed % 2 == 0, 3000) ? 1 : 0;
  }
  EXPECT_GE(solvable, 3);
}

INSTANTIATE_TEST_SUITE_P(Fast, EachConstraint, ::testing::ValuesIn(twists),
                         [](const auto& tested) { return tested.param.name; });

void expect_optima_of_mixes(unsigned first_seed, int problems, int most_customers) {
  int solvable = 0;
  for (unsigned seed = first_seed; seed < first_seed + problems; ++seed) {
    const auto [problem, names] = testing::random_mix(seed, 3 + seed % (most_customers - 2));
    SCOPED_TRACE(names + std::to_string(seed));
    solvable += expect_enumerated_optimum(problem, seed % 5 == 0, 10'000) ? 1 : 0;
  }
  EXPECT_GE(solvable, problems / 3);
}

TEST(MixedConstraints, ReachTheEnumeratedOptimum) {
  expect_optima_of_mixes(100'000, 30, 6);
}

TEST(MixedConstraintsSlow, ReachTheEnumeratedOptimum) {
  expect_optima_of_mixes(1, 1000, 8);
}

}  // namespace
}  // namespace ruta
