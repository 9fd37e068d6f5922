#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "ruta/problem/checker.hpp"
#include "ruta/search/fast/moves/shake.hpp"
#include "search/twists.hpp"

namespace ruta {
namespace {

constexpr int customers = 12;  // So few that every node is every other's near neighbour.
constexpr PenaltyWeights some_prices{{7.5, 1e-4, 0.5, 11, 1.25, 13, 17, 0}};

/// Every fourth has capacity alone.
Problem mixed_problem(unsigned seed) {
  if (seed % 4 == 0) return testing::random_problem(seed, customers, 4);
  Problem problem = testing::random_mix(seed, customers).problem;
  problem.vehicles.reset();
  return problem;
}

class Moves : public ::testing::TestWithParam<unsigned> {
 protected:
  Moves() {
    tools.set_weights(some_prices);
    VehicleRoutes routes(4);
    for (int node = 1; node <= customers; ++node) {
      if (network[node].partner != 0 && !network[node].is_pickup) continue;
      Route& route = routes[random.below(4)];
      route.push_back(node);
      if (network[node].is_pickup) route.push_back(network[node].partner);
    }
    std::erase(routes, VehicleRoute{});
    plan.assign(routes, static_cast<int>(routes.size()));
  }

  /// From a new plan, which has no summaries to get wrong.
  [[nodiscard]] double value_of(const VehicleRoutes& routes) const {
    Plan fresh(network);
    fresh.set_weights(some_prices);
    fresh.assign(routes, customers);
    return fresh.value();
  }

  /// Whether the plan's totals are those of its routes, it serves each node once, and it is
  /// feasible exactly when the checker says so.
  void expect_sound() {
    const VehicleRoutes routes = plan.routes();
    EXPECT_DOUBLE_EQ(plan.value(), value_of(routes));
    EXPECT_EQ(plan.used(), std::ssize(routes));
    const std::vector<std::string> found =
        violations(instance, by_vehicle(instance, network.to_stops(routes)));
    EXPECT_EQ(plan.is_feasible(), found.empty());
    EXPECT_THAT(found,
                ::testing::Not(::testing::Contains(::testing::ContainsRegex("served|follow"))));
  }

  void expect_rise(double predicted) {
    EXPECT_NEAR(plan.rise(), predicted, 1e-12 * plan.value() + 1e-9);
    expect_sound();
  }

  /// The least value that putting an absent node, or shipment, anywhere on these routes gives.
  [[nodiscard]] double best_insertion(const VehicleRoutes& others, int node) const {
    double least = unlimited;
    const int delivery = network[node].partner;
    for (std::size_t route = 0; route < others.size(); ++route) {
      const std::ptrdiff_t stops = std::ssize(others[route]);
      for (std::ptrdiff_t first = 0; first <= stops; ++first) {
        for (std::ptrdiff_t second = first; second <= (delivery != 0 ? stops : first); ++second) {
          VehicleRoutes changed = others;
          Route& nodes = changed[route];
          if (delivery != 0) nodes.insert(nodes.begin() + second, delivery);
          nodes.insert(nodes.begin() + first, node);
          least = std::min(least, value_of(changed));
        }
      }
    }
    return least;
  }

  void expect_two_opt_as_priced(const TwoOpts& moves, int index) {
    const TwoOpt move = moves[index];
    const auto [home, host] = std::pair(plan[move.node].route, plan[move.other].route);
    const auto [one, other] = moves.loads(plan)[index];
    const Load overload = plan.overload(home) + plan.overload(host);
    const Load added =
        home == host ? 0 : plan.overload_of(home, one) + plan.overload_of(host, other) - overload;
    const double estimate = plan.priced(moves.added_length(index), added);
    const double predicted =
        plan.is_limited() ? price(plan, tools.splicer, move, estimate, any_distance) : estimate;
    if (predicted >= any_distance) return;  // It would break a shipment.
    apply(plan, move);
    expect_rise(predicted);
    EXPECT_THAT(move.other, ::testing::AnyOf(plan[move.node].before, plan[move.node].after));
    plan.undo();
  }

  Instance instance{mixed_problem(GetParam())};
  Network network{instance, {}, instance.customers()};
  Random random{GetParam()};
  Toolkit tools{network, random};
  Plan& plan = tools.plan;
  Reinsertion reinsertion{tools};
};

TEST_P(Moves, UndoRestoresTheLastCommitWhateverTheShake) {
  Shake shake(tools, reinsertion, {});
  plan.set_fleet(customers);
  VehicleRoutes committed = plan.routes();
  for (int step = 0; step < 100; ++step) {
    shake.ruin(1 + random.below(customers));
    if (shake.recreate(100) && random.below(2) == 0) {
      plan.commit();
      committed = plan.routes();
    } else {
      plan.undo();
    }
    ASSERT_EQ(plan.routes(), committed);
    expect_sound();
  }
}

TEST_P(Moves, TheScansFindTheCheapestOfAllPlaces) {
  for (int node = 1; node <= customers; ++node) {
    if (network[node].partner != 0 && !network[node].is_pickup) continue;
    Ruin ruin;
    remove_task(plan, node, ruin);
    const double least = best_insertion(plan.routes(), node);
    PricedScan scan(plan, node, unlimited);
    for (int route = 1; route < plan.slots(); ++route) {
      if (plan.is_used(route)) scan.along(route);
    }
    Insertion best = scan.best();
    if (!plan.is_limited()) {
      InsertionScan quick(plan, tools.rates, node);
      quick.consider(network.neighbours(node));
      best.place = quick.cheapest().place;
    }
    apply(plan, node, best);
    EXPECT_DOUBLE_EQ(plan.value(), least);
    expect_sound();
    plan.undo();
  }
}

TEST_P(Moves, EachTwoOptCostsWhatWasPredicted) {
  for (int node = 1; node <= customers; ++node) {
    for (const int other : network.neighbours(node)) {
      const TwoOpts moves(plan, node, other);
      for (int index = 0; index < TwoOpts::count; ++index) {
        if (moves.is_possible(index)) expect_two_opt_as_priced(moves, index);
      }
    }
  }
}

TEST_P(Moves, EachSwapStarCostsWhatWasPredicted) {
  for (int node = 1; node <= customers; ++node) {
    const int home = plan[node].route;
    const int host = plan[1 + random.below(customers)].route;
    if (host == home || network[node].partner != 0) continue;
    Transfer best{.value = any_distance};
    {
      const Plan::Lift lifted(plan, node);
      InsertionScan scan(plan, tools.rates, node,
                         [&](const Place& place) { return place.route == host; });
      scan.consider(network.neighbours(node));
      find_swap_star(tools, lifted, scan.shortest(), best);
    }
    ASSERT_TRUE(best.node == node || network.has_shipments());
    if (best.node == 0) continue;
    apply(plan, best);
    expect_rise(best.value);
    EXPECT_EQ(std::pair(plan[node].route, plan[best.partner].route), std::pair(host, home));
    plan.undo();
  }
}

TEST_P(Moves, DescentLeavesNoRelocationThatGains) {
  Descent descent(tools, reinsertion, {});
  const Route everyone = network.to_nodes(instance.customers());
  for (double last = unlimited; plan.value() != last; plan.commit()) {
    ASSERT_LT(plan.value(), last);
    last = plan.value();
    descent.run(everyone);
    expect_sound();
  }
  for (const int node : everyone) {
    if (network[node].partner != 0) continue;
    VehicleRoutes others = plan.routes();
    for (Route& route : others) std::erase(route, node);
    std::erase(others, VehicleRoute{});
    EXPECT_GE(best_insertion(others, node), plan.value() - 1e-2);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, Moves, ::testing::Range(0U, 24U));

TEST(BlindShakes, AreJudgedByTheLimitsThatTheyIgnored) {
  Problem problem = testing::random_problem(1, 60, 8);
  problem.max_stops = 7;
  problem.max_length = 260;
  Random random(1);
  testing::add_rules(problem, random);
  const Instance instance(problem);
  const Network network(instance, {}, instance.customers());
  Toolkit tools(network, random);
  tools.set_weights(some_prices);
  Plan& plan = tools.plan;
  VehicleRoutes routes(12);
  for (int node = 1; node <= 60; ++node) routes[node % 12].push_back(node);
  plan.assign(routes, 60);
  ASSERT_TRUE(plan.may_ignore_limits());
  Reinsertion reinsertion(tools);
  Shake shake(tools, reinsertion, {});
  constexpr double allowance = 5;
  int blind = 0;
  for (int step = 0; step < 600; ++step) {
    const double before = plan.value();
    shake.ruin(1 + step % 60);
    blind += plan.is_limited() ? 0 : 1;
    shake.recreate(allowance) ? plan.commit() : plan.undo();
    Plan fresh(network);
    fresh.set_weights(some_prices);
    fresh.assign(plan.routes(), 60);
    ASSERT_DOUBLE_EQ(plan.value(), fresh.value());
    ASSERT_LT(fresh.value(), before + allowance);
  }
  EXPECT_GT(blind, 100);
}

}  // namespace
}  // namespace ruta
