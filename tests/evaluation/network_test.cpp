#include "ruta/evaluation/network/network.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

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

/// Three customers on a line, the second nearer to the first than the third is.
Problem three_in_a_row() {
  Problem problem = testing::random_problem(1, 3);
  for (int stop = 0; stop <= 3; ++stop) problem.stops[stop].location = Point{10.0 * stop, 0};
  return problem;
}

int nearest_to_first(const Problem& problem) {
  const Instance instance(problem);
  const Network network(instance, {}, instance.customers());
  return network[network.neighbours(network.node_of(1)).front()].stop;
}

TEST(Neighbours, GoByDistanceAlone) {
  EXPECT_EQ(nearest_to_first(three_in_a_row()), 2);
}

TEST(Neighbours, CountTheWaitBetweenWindows) {
  Problem problem = three_in_a_row();
  problem.stops[1].window = problem.stops[3].window = {0, 100};
  problem.stops[2].window = {900, 1000};
  EXPECT_EQ(nearest_to_first(problem), 3);
}

TEST(Neighbours, CountTheLatenessThatAReleaseCauses) {
  Problem problem = three_in_a_row();
  problem.stops[1].window = {0, 100};
  problem.stops[2].release = 500;
  EXPECT_EQ(nearest_to_first(problem), 3);
}

TEST(Neighbours, KeepApartStopsThatNoVehicleServesBoth) {
  Problem problem = three_in_a_row();
  problem.stops[0].window = {0, 1000};
  problem.fleet = {{.id = "van", .skills = {"cold"}}, {.id = "lorry", .skills = {"lift"}}};
  problem.stops[1].skills = problem.stops[3].skills = {"cold"};
  problem.stops[2].skills = {"lift"};
  EXPECT_EQ(nearest_to_first(problem), 3);
}

TEST(Neighbours, KeepDeliveriesFromCollectionsThatComeLast) {
  Problem problem = three_in_a_row();
  problem.stops[2].collect = std::exchange(problem.stops[2].demand, {0});
  EXPECT_EQ(nearest_to_first(problem), 2);
  problem.collections = Collections::last;
  EXPECT_EQ(nearest_to_first(problem), 3);
}

}  // namespace
}  // namespace ruta
