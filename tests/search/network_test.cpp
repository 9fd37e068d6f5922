#include "ruta/search/fast/network/network.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "support/oracles.hpp"

namespace ruta {
namespace {

void expect_tables_equal_instance(const Problem& problem) {
  const Instance instance(problem);
  Route stops = instance.customers();
  std::ranges::reverse(stops);
  const Network network(instance, {}, stops);
  ASSERT_TRUE(network.is_tabulated());
  for (int from = 0; from < network.size(); ++from) {
    for (int to = 0; to < network.size(); ++to) {
      const Cost distance = instance.distance(network[from].stop, network[to].stop);
      ASSERT_EQ(network.row_from(from)[to], distance) << from << " to " << to;
      ASSERT_EQ(network.row_to(to)[from], distance) << from << " to " << to;
    }
  }
}

TEST(Network, TabulatesTheInstancesDistances) {
  Problem problem = testing::random_problem(1, 70);
  for (const Metric metric : {Metric::euclidean, Metric::manhattan, Metric::ceiling}) {
    for (const Rounding rounding : {Rounding::nearest, Rounding::exact, Rounding::dimacs}) {
      for (const bool open : {false, true}) {
        problem.metric = metric;
        problem.rounding = rounding;
        problem.open_routes = open;
        expect_tables_equal_instance(problem);
      }
    }
  }
}

}  // namespace
}  // namespace ruta
