#include "ruta/search/fast/strategy/ejection.hpp"

#include <gmock/gmock.h>

#include "ruta/problem/checker.hpp"
#include "ruta/search/fast/moves/route_sketch.hpp"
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
      serve_by_ejection(space, absent, {});
      if (absent.empty()) routes = network.to_stops(space.plan.routes());
    }
    EXPECT_EQ(routes.size(), tiled_vehicles);
    EXPECT_TRUE(testing::score_of(instance.problem(), Routes(routes.begin(), routes.end())));
  }
}

/// The shortest that the route can be with the task anywhere in it, by the checker.
std::optional<Cost> shortest_with(const Network& network, const VehicleRoute& route, int task) {
  const int delivery = network[task].partner;
  std::optional<Cost> shortest;
  for (std::ptrdiff_t first = 0; first <= std::ssize(route); ++first) {
    for (std::ptrdiff_t second = first; second <= (delivery != 0 ? std::ssize(route) : first);
         ++second) {
      VehicleRoute longer = route;
      if (delivery != 0) longer.insert(longer.begin() + second, delivery);
      longer.insert(longer.begin() + first, task);
      if (check_route(network.instance(), network.to_stops(Route(longer)), 0).empty())
        shortest = std::min(shortest.value_or(no_limit), network.length(longer));
    }
  }
  return shortest;
}

/// Shipments with windows, and some stops that are neither end of one.
Problem timed_shipments(unsigned seed) {
  Random random(seed);
  Problem problem{.stops = {{.location = Point{20, 20}, .window = {5, 400}}},
                  .rounding = Rounding::nearest,
                  .capacity = {5}};
  for (int stop = 1; stop <= 30; ++stop) {
    const double opens = random.below(250);
    // On a line, rounding makes no shortcuts.
    problem.stops.push_back({.location = Point{1.0 * random.below(40), 20},
                             .window = {opens, opens + 140},
                             .service = 3});
    if (stop % 3 == 2) problem.shipments.push_back({stop - 1, stop, {1.0 + random.below(3)}});
  }
  return problem;
}

TEST(RouteSketch, FindsTheShortestPlaceThatTheCheckerAccepts) {
  std::array<int, 2> outcomes{};
  for (unsigned seed = 1; seed <= 30; ++seed) {
    const Instance instance(timed_shipments(seed));
    const Network network(instance, {}, instance.customers());
    Plan plan(network);
    plan.assign({{Route{network.node_of(30)}, 0}}, 1);
    RouteSketch sketch(plan);
    for (int task = 1; task < network.size() && plan.is_feasible(); ++task) {
      if (network.is_delivery(task) || plan.is_served(task)) continue;
      const std::optional<Cost> shortest = shortest_with(network, plan.nodes(1), task);
      const Insertion found = sketch.place(task, 1);
      ASSERT_EQ(found.found(), shortest.has_value()) << "seed " << seed;
      ++outcomes[found.found() ? 1 : 0];
      if (!found.found()) continue;
      const Cost before = plan.length();
      insert(plan, task, found);
      EXPECT_EQ(plan.length(), shortest);
      EXPECT_EQ(sketch.place(task, 1, {&task, 1}).value, plan.length() - before);
    }
  }
  EXPECT_THAT(outcomes, ::testing::Each(::testing::Gt(20)));
}

}  // namespace
}  // namespace ruta
