#include <gtest/gtest.h>

#include <array>

#include "ruta/problem/errors.hpp"
#include "ruta/search/random.hpp"
#include "ruta/search/solve.hpp"
#include "support/oracles.hpp"

namespace ruta {
namespace {

constexpr int small_size = 7;

/// Adds one kind of constraint to a problem of `small_size` customers.
struct Twist {
  const char* name;
  void (*add)(Problem&, Random&);
};

void PrintTo(const Twist& twist, std::ostream* out) {  // NOLINT(*-identifier-naming): GoogleTest's.
  *out << twist.name;
}

Route some_customers(Random& random, int count) {
  Route customers{1, 2, 3, 4, 5, 6, 7};
  random.shuffle(customers);
  customers.resize(count);
  return customers;
}

std::vector<double> random_matrix(Random& random) {
  std::vector<double> matrix(std::size_t{small_size + 1} * (small_size + 1));
  for (double& cell : matrix) cell = (50 + random.below(900)) / 10.0;
  return matrix;
}

void add_windows(Problem& problem, Random& random) {
  problem.stops[0].window = {0, 500};
  for (int stop = 1; stop <= small_size; ++stop) {
    const double opens = random.below(200);
    problem.stops[stop].window = {opens, opens + 70 + random.below(80)};
    problem.stops[stop].service = random.below(30) / 2.0;
  }
}

void add_volume(Problem& problem, Random& random) {
  problem.capacity.push_back(2.5);
  for (Stop& stop : problem.stops) stop.demand.push_back(random.below(15) / 10.0);
  problem.stops[0].demand.back() = 0;
}

void add_shipments(Problem& problem, Random& random) {
  const Route ends = some_customers(random, 6);
  for (int pair = random.below(2); pair < 3; ++pair) {
    std::vector<double> amount(problem.capacity.size(), 1);
    amount[0] = 1 + random.below(12);
    const int pickup = ends[pair];
    const int delivery = ends[pair + 3];
    problem.shipments.push_back({pickup, delivery, amount});
    if (pair == 0) continue;  // This one keeps its demands from the depot too.
    problem.stops[pickup].demand.clear();
    problem.stops[delivery].demand.clear();
  }
}

void add_rules(Problem& problem, Random& random) {
  problem.rules = {{Rule::Kind::together, some_customers(random, 2)},
                   {Rule::Kind::apart, some_customers(random, 2 + random.below(2))},
                   {Rule::Kind::at_most, some_customers(random, 5), 2}};
}

const std::array<Twist, 14> twists{{
    {"capacity", [](Problem& it, Random& random) { it.capacity[0] += random.below(10); }},
    {"unrounded", [](Problem& it, Random&) { it.rounding = Rounding::exact; }},
    {"fleet", [](Problem& it, Random& random) { it.vehicles = 2 + random.below(2); }},
    {"open", [](Problem& it, Random&) { it.open_routes = true; }},
    {"stops", [](Problem& it, Random& random) { it.max_stops = 2 + random.below(2); }},
    {"length", [](Problem& it, Random& random) { it.max_length = 170 + random.below(80); }},
    {"oneway",
     [](Problem& it, Random& random) {
       it.metric = Metric::matrix;
       it.distances = random_matrix(random);
     }},
    {"volume", add_volume},
    {"windows", add_windows},
    {"speed",
     [](Problem& it, Random& random) {
       add_windows(it, random);
       it.speed = 1.3;
     }},
    {"times",
     [](Problem& it, Random& random) {
       add_windows(it, random);
       it.travel_times = random_matrix(random);
     }},
    {"shipments", add_shipments},
    {"rules", add_rules},
    {"heavy",
     [](Problem& it, Random& random) {
       it.capacity[0] = 1e10 * it.capacity[0] + 7;
       for (Stop& stop : it.stops) {
         if (!stop.demand.empty() && stop.demand[0] > 0)
           stop.demand[0] = 1e10 * stop.demand[0] + random.below(5);
       }
     }},
}};

/// Returns whether the problem has a solution.
bool expect_enumerated_optimum(const Problem& problem, bool fewest, int shakes) {
  const auto optimum = testing::enumerate_optimum(problem, fewest);
  try {
    const Record record =
        solve(Instance(problem), {.iterations = shakes, .threads = 1, .fewest_vehicles = fewest});
    EXPECT_EQ(record.status == Status::feasible, optimum.has_value());
    if (!optimum) return false;
    EXPECT_NEAR(record.cost, optimum->cost, 1e-4);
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
    Problem problem = testing::random_problem(seed, small_size);
    GetParam().add(problem, random);
    solvable += expect_enumerated_optimum(problem, seed % 2 == 0, 3000) ? 1 : 0;
  }
  EXPECT_GE(solvable, 3);
}

INSTANTIATE_TEST_SUITE_P(Fast, EachConstraint, ::testing::ValuesIn(twists),
                         [](const auto& tested) { return tested.param.name; });

TEST(MixedConstraintsSlow, ReachTheEnumeratedOptimum) {
  int solvable = 0;
  for (unsigned seed = 1; seed <= 300; ++seed) {
    Random random(seed);
    Problem problem = testing::random_problem(seed, small_size, 4);
    std::string names;
    for (const Twist& twist : twists) {
      if (random.below(10) >= 3) continue;
      twist.add(problem, random);
      names += twist.name + std::string(" ");
    }
    SCOPED_TRACE(names + std::to_string(seed));
    solvable += expect_enumerated_optimum(problem, seed % 3 == 0, 20'000) ? 1 : 0;
  }
  EXPECT_GE(solvable, 150);
}

}  // namespace
}  // namespace ruta
