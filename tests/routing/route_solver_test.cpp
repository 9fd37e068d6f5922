#include "ruta/routing/route_solver.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <string>

#include "support/files.hpp"

namespace ruta {
namespace {

/// Held and Karp's dynamic programme: the least cost of any order of all the customers.
Cost exact_cost(const Instance& instance) {
  const std::vector<int>& stops = instance.customers();
  const std::size_t count = stops.size();
  std::vector best(std::size_t{1} << count, std::vector<Cost>(count, no_limit));
  for (std::size_t first = 0; first < count; ++first) {
    best[std::size_t{1} << first][first] = instance.distance(instance.depot(), stops[first]);
  }
  for (std::size_t seen = 1; seen < best.size(); ++seen) {
    for (std::size_t last = 0; last < count; ++last) {
      for (std::size_t next = 0; next < count && best[seen][last] < no_limit; ++next) {
        if ((seen >> next & 1U) == 0) {
          Cost& cost = best[seen | std::size_t{1} << next][next];
          cost = std::min(cost, best[seen][last] + instance.distance(stops[last], stops[next]));
        }
      }
    }
  }
  Cost least = no_limit;
  for (std::size_t last = 0; last < count; ++last) {
    least = std::min(least, best.back()[last] + instance.distance(stops[last], instance.depot()));
  }
  return least;
}

Problem on_grid(unsigned seed, int stops, unsigned side, Rounding rounding = Rounding::nearest) {
  std::mt19937 random(seed);
  Problem problem{.rounding = rounding};
  for (int i = 0; i <= stops; ++i) {
    problem.stops.push_back({.location = Point{static_cast<double>(random() % side),
                                               static_cast<double>(random() % side)}});
  }
  return problem;
}

/// Distances of coarse * (0 to 9) + (0 to 9), with no triangle inequality.
Problem from_matrix(unsigned seed, int stops, bool symmetric, double coarse) {
  std::mt19937 random(seed);
  const int size = stops + 1;
  Problem problem{.stops = std::vector<Stop>(size), .metric = Metric::matrix};
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to) {
      const double large = coarse * static_cast<double>(random() % 10);
      const double drawn = large + static_cast<double>(random() % 10);
      problem.distances.push_back(symmetric && to < from ? problem.distances[to * size + from]
                                                         : drawn);
    }
  }
  return problem;
}

Problem opened(Problem problem) {
  problem.open_routes = true;
  return problem;
}

/// Solves for all the customers, and checks what must hold of any tour.
Tour solved(const Instance& instance, const RouteRequest& request = {},
            const RouteOptions& options = {}) {
  Statistics statistics;
  Tour tour = RouteSolver(instance, options, statistics).solve(instance.customers(), request);
  Route sorted = tour.stops;
  std::ranges::sort(sorted);
  EXPECT_EQ(sorted, instance.customers());
  EXPECT_EQ(tour.cost, instance.length(tour.stops));
  EXPECT_LE(tour.bound, tour.cost);
  EXPECT_EQ(statistics.lr_calls, 1);
  return tour;
}

struct RouteKind {
  const char* name;
  Problem (*make)(unsigned seed, int stops);
};

void PrintTo(const RouteKind& kind, std::ostream* out) {  // NOLINT(readability-identifier-naming)
  *out << kind.name;
}

class RandomRoutes : public ::testing::TestWithParam<RouteKind> {
 protected:
  template <class Check>
  static void for_each_route(unsigned seeds, unsigned most, Check check) {
    for (unsigned seed = 0; seed < seeds; ++seed) {
      SCOPED_TRACE("seed " + std::to_string(seed));
      check(Instance(GetParam().make(seed, static_cast<int>(1 + seed % most))));
    }
  }
};

TEST_P(RandomRoutes, EqualDynamicProgramming) {
  for_each_route(132, 11, [](const Instance& instance) {
    const Cost optimum = exact_cost(instance);
    for (const bool warm_start : {false, true}) {
      const Tour tour = solved(instance, {.warm_start = warm_start});
      EXPECT_EQ(tour.cost, optimum);
      EXPECT_TRUE(tour.proved);
    }
  });
}

TEST_P(RandomRoutes, BranchingAloneIsExact) {
  for_each_route(60, 10, [](const Instance& instance) {
    const Tour tour = solved(instance, {}, {.xi = 0, .iterations = 1});
    EXPECT_EQ(tour.cost, exact_cost(instance));
    EXPECT_TRUE(tour.proved);
  });
}

TEST_P(RandomRoutes, CutoffNeverHidesACheaperOrder) {
  for_each_route(60, 10, [](const Instance& instance) {
    const Cost optimum = exact_cost(instance);
    EXPECT_EQ(solved(instance, {.cutoff = optimum + 1}).cost, optimum);
    const Cost low = optimum - optimum / 20;
    EXPECT_THAT(solved(instance, {.cutoff = low}).bound,
                ::testing::AllOf(::testing::Ge(low), ::testing::Le(optimum)));
  });
}

TEST_P(RandomRoutes, BoundsHoldForEveryOrderFromAnyMultipliers) {
  for_each_route(24, 6, [](const Instance& instance) {
    const std::vector<double> multipliers{0, 3, -1e30, 7.5, 1e30, -20, 0};
    for (const auto& start : {std::span<const double>(), std::span(multipliers)}) {
      const Tour tour = solved(instance, {.multipliers = start, .steps = 8, .arc_bounds = true});
      Route order = instance.customers();
      do {
        Cost bound =
            std::max(tour.bound, tour.arc_bounds[order.back() * std::ssize(order) + order.back()]);
        int from = 0;
        for (const int to : order) {
          bound = std::max(bound, tour.arc_bounds[from * instance.size() + to]);
          from = to;
        }
        ASSERT_LE(bound, instance.length(order));
      } while (std::ranges::next_permutation(order).found);
    }
  });
}

INSTANTIATE_TEST_SUITE_P(
    RouteSolver, RandomRoutes,
    ::testing::Values(
        RouteKind{"Spread", [](unsigned s, int n) { return on_grid(s, n, 1000); }},
        RouteKind{"Ties", [](unsigned s, int n) { return on_grid(s, n, 6); }},
        RouteKind{"Coincident", [](unsigned s, int n) { return on_grid(s, n, 2); }},
        RouteKind{"UnroundedTies",
                  [](unsigned s, int n) { return on_grid(s, n, 3, Rounding::exact); }},
        RouteKind{"Open", [](unsigned s, int n) { return opened(on_grid(s, n, 100)); }},
        RouteKind{"Matrix", [](unsigned s, int n) { return from_matrix(s, n, true, 10); }},
        RouteKind{"OneWay", [](unsigned s, int n) { return from_matrix(s, n, false, 10); }},
        RouteKind{"OneWayOpen",
                  [](unsigned s, int n) { return opened(from_matrix(s, n, false, 0)); }},
        RouteKind{"Huge", [](unsigned s, int n) { return from_matrix(s, n, true, 1e13); }},
        RouteKind{"HugeOneWay", [](unsigned s, int n) { return from_matrix(s, n, false, 1e13); }}),
    ::testing::PrintToStringParamName());

TEST(RouteSolver, NoStopsCostNothing) {
  const Instance instance(on_grid(1, 3, 10));
  Statistics statistics;
  const Tour tour = RouteSolver(instance, {}, statistics).solve({});
  EXPECT_TRUE(tour.stops.empty());
  EXPECT_EQ(tour.cost, 0);
  EXPECT_TRUE(tour.proved);
}

// Two triangles of edges that cost 100, joined corner to corner by three free edges. Half of each
// triangle edge and all the free ones cost 300, so no multipliers give more; a tour costs 400.
TEST(RouteSolver, BranchingClosesATrueDualityGap) {
  Problem problem{.stops = std::vector<Stop>(6), .metric = Metric::matrix};
  for (int from = 0; from < 6; ++from) {
    for (int to = 0; to < 6; ++to) {
      const double across = from / 3 == to / 3 ? 100 : 1000;
      problem.distances.push_back(from % 3 == to % 3 ? 0 : across);
    }
  }
  const Instance instance(problem);
  const Tour dual = solved(instance, {}, {.nodes = 0});
  EXPECT_FALSE(dual.proved);
  EXPECT_LE(static_cast<double>(dual.bound), 300 * instance.cost_scale());
  const Tour tour = solved(instance);
  EXPECT_TRUE(tour.proved);
  EXPECT_EQ(instance.true_length(tour.stops), 400);
}

TEST(RouteSolver, TraceClosesFromBothSides) {
  const Instance instance(on_grid(5, 20, 1000));
  const Tour tour = solved(instance, {.trace = true});
  ASSERT_GT(tour.trace.size(), 2U);
  EXPECT_TRUE(std::ranges::is_sorted(tour.trace, {}, &Bounds::lower));
  EXPECT_TRUE(std::ranges::is_sorted(tour.trace, std::greater(), &Bounds::upper));
  EXPECT_LT(tour.trace.front().lower, tour.trace.front().upper);
  EXPECT_DOUBLE_EQ(tour.trace.back().lower, instance.true_length(tour.stops));
  EXPECT_DOUBLE_EQ(tour.trace.back().upper, instance.true_length(tour.stops));
}

TEST(RouteSolver, LongRouteStopsAtTheFirstRequest) {
  const Instance instance(on_grid(1, 1000, 10'000));
  for (const int allowed : {0, 10, 30, 100}) {
    for (const bool warm_start : {false, true}) {
      int polls = 0;
      const Tour tour = solved(
          instance, {.warm_start = warm_start, .should_stop = [&] { return ++polls > allowed; }});
      EXPECT_EQ(polls, allowed + 1);
      EXPECT_FALSE(tour.proved);
      EXPECT_LE(tour.cost, instance.length(instance.customers()));
    }
  }
}

Problem read_cities(const std::filesystem::path& path) {
  std::ifstream file(path);
  for (std::string word; file >> word && word != "NODE_COORD_SECTION";) {
  }
  Problem problem{.rounding = Rounding::nearest};
  Point point;
  for (int id = 0; file >> id >> point.x >> point.y;) {
    problem.stops.push_back({.location = point});
  }
  return problem;
}

TEST(RouteSolverSlow, ProvesPublishedOptima) {
  const auto folder = testing::public_instances();
  if (!folder) {
    GTEST_SKIP() << "RUTA_INSTANCES is not set";
  }
  for (const auto& [name, optimum] : {std::pair{"eil51.tsp", 426},
                                      {"berlin52.tsp", 7542},
                                      {"st70.tsp", 675},
                                      {"kroA100.tsp", 21282}}) {
    const Instance instance(read_cities(*folder / "tsp" / name));
    const Tour tour = solved(instance);
    EXPECT_EQ(instance.true_length(tour.stops), optimum) << name;
    EXPECT_TRUE(tour.proved) << name;
  }
}

}  // namespace
}  // namespace ruta
