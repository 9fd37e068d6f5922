#include "ruta/search/fast/strategy/ejection.hpp"

#include <gmock/gmock.h>

#include "ruta/search/fast/strategy/elimination.hpp"
#include "support/oracles.hpp"

namespace ruta {
namespace {

constexpr int tiled_vehicles = 5;

/// Each vehicle's day is cut into shipments that fill it, so no smaller fleet will do.
Problem tiled_days(unsigned seed) {
  Random random(seed);
  Problem problem;
  problem.capacity = {1};
  problem.stops.push_back({.location = Point{0, 0}});
  const auto add_stop = [&](int minute) {
    problem.stops.push_back({.location = Point{1, 0}, .window = {1.0 * minute, 1.0 * minute}});
    return static_cast<int>(problem.stops.size()) - 1;
  };
  for (int vehicle = 0; vehicle < tiled_vehicles; ++vehicle) {
    for (int begins = 10; begins < 200;) {
      const int ends = std::min(200, begins + 10 * (1 + random.below(4)));
      problem.shipments.push_back({add_stop(begins), add_stop(ends - 1), {1}});
      begins = ends;
    }
  }
  return problem;
}

TEST(Ejection, ReachesThePlantedFleetAndNoSmallerOne) {
  for (const unsigned seed : {1, 2, 3}) {
    const Instance instance(tiled_days(seed));
    ruta::Run run(instance, {.iterations = 5000, .threads = 1});
    Worker worker(run, 0);
    VehicleRoutes routes;
    for (const Shipment& it : instance.problem().shipments)
      routes.push_back({Route{it.pickup, it.delivery}, 0});
    const Network network(instance, routes);
    ASSERT_TRUE(suits_ejection(network));
    Workspace space(network, worker);
    space.plan.assign(network.to_nodes(routes), static_cast<int>(routes.size()));
    for (std::vector<int> absent; absent.empty() && withdraw_vehicle(space.plan, absent);) {
      serve_by_ejection(space, absent, 1);
      if (absent.empty()) routes = network.to_stops(space.plan.routes());
    }
    EXPECT_EQ(routes.size(), tiled_vehicles);
    EXPECT_TRUE(testing::score_of(instance.problem(), Routes(routes.begin(), routes.end())));
  }
}

}  // namespace
}  // namespace ruta
