#include <gtest/gtest.h>

#include "models/allocations.hpp"
#include "ruta/search/solve.hpp"

namespace ruta::testing {
namespace {

TEST(PluginConstraints, HoldForTheOptionalStopsOfAFirstPlan) {
  Problem problem{.stops = {{.location = Point{}}}};
  for (int stop = 1; stop <= 16; ++stop)
    problem.stops.push_back({.location = Point{50.0 + stop, 0}});
  // The probe keeps these two apart, and one route would suit them best.
  problem.stops[2].prize = problem.stops[3].prize = 10;
  const Record record =
      solve(Instance(problem),
            {.iterations = 300, .threads = 1, .model = {.plugins = {plugin_file("probe")}}});
  ASSERT_EQ(record.status, Status::feasible);
  for (const Route& route : record.routes)
    EXPECT_LT(std::ranges::count(route, 2) + std::ranges::count(route, 3), 2);
}

}  // namespace
}  // namespace ruta::testing
