#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "ruta/search/fast/linked/descent.hpp"
#include "ruta/search/random.hpp"
#include "support/oracles.hpp"

namespace ruta {
namespace {

using Place = LinkedPlan::Place;

constexpr int customers = 12;  // So few that every node is every other's near neighbour.
constexpr double price = 7.5;

/// Odd seeds get one-way distances.
Problem linked_problem(unsigned seed) {
  Problem problem = testing::random_problem(seed, customers, 4);
  if (seed % 2 == 0) return problem;
  Random random(seed);
  problem.metric = Metric::matrix;
  for (int from = 0; from <= customers; ++from) {
    for (int to = 0; to <= customers; ++to) {
      problem.distances.push_back(from == to ? 0 : 1 + random.below(100));
    }
  }
  return problem;
}

Routes random_routes(Random& random) {
  Route nodes(customers);
  std::iota(nodes.begin(), nodes.end(), 1);
  random.shuffle(nodes);
  Routes routes(4);
  for (const int node : nodes) routes[random.below(4)].push_back(node);
  return routes;
}

class Linked : public ::testing::TestWithParam<unsigned> {
 protected:
  Linked() { tariff.set_price(price); }

  [[nodiscard]] Routes routes() const {
    Routes all;
    for (int trip = 1; trip < plan.slots(); ++trip) all.push_back(plan.nodes(trip));
    return all;
  }

  /// Length plus priced overload, from the instance alone.
  [[nodiscard]] double value_of(const Routes& all) const {
    double value = 0;
    for (const Route& nodes : all) {
      const Route stops = network.to_stops(nodes);
      Load load = 0;
      for (const int stop : stops) load += instance.demand(stop, 0);
      value += static_cast<double>(stops.empty() ? 0 : instance.length(stops));
      value += price * static_cast<double>(std::max<Load>(0, load - instance.capacity(0)));
    }
    return value;
  }

  /// Whether the plan's totals are those of its routes, and it serves each node once.
  void expect_sound() const {
    const Routes all = routes();
    EXPECT_EQ(tariff.value(plan.length(), plan.excess()), value_of(all));
    EXPECT_EQ(plan.used(), std::ssize(all) - std::ranges::count(all, Route{}));
    std::multiset<int> served;
    for (const Route& route : all) served.insert(route.begin(), route.end());
    EXPECT_EQ(served.size(), customers);
    EXPECT_EQ(std::set(served.begin(), served.end()).size(), customers);
  }

  /// The least value that putting an absent node anywhere on a route in use gives.
  [[nodiscard]] double best_insertion(const Routes& others, int node) const {
    double least = unlimited;
    for (std::size_t route = 0; route < others.size(); ++route) {
      const std::ptrdiff_t stops = std::ssize(others[route]);
      for (std::ptrdiff_t position = 0; stops > 0 && position <= stops; ++position) {
        Routes changed = others;
        changed[route].insert(changed[route].begin() + position, node);
        least = std::min(least, value_of(changed));
      }
    }
    return least;
  }

  void expect_crossing_as_priced(const Crossings& crossings, int index) {
    const Crossing crossing = crossings[index];
    const bool alone = plan[crossing.node].trip == plan[crossing.other].trip;
    const std::pair trips(plan[crossing.node].trip, plan[crossing.other].trip);
    const Load load = crossings.loads(plan)[index];
    apply(plan, crossing);
    expect_sound();
    EXPECT_EQ(plan.added_length(), crossings.added_length(index));
    EXPECT_THAT(crossing.other,
                ::testing::AnyOf(plan[crossing.node].before, plan[crossing.node].after));
    EXPECT_TRUE(alone || load == plan.vehicle(trips.first).load ||
                load == plan.vehicle(trips.second).load);
  }

  // NOLINTBEGIN(*-non-private-member-variables-in-classes)
  Instance instance{linked_problem(GetParam())};
  Network network{instance, {instance.customers()}};
  Random random{GetParam()};
  LinkedPlan plan{network, random_routes(random), customers};
  Tariff tariff{network};
  // NOLINTEND(*-non-private-member-variables-in-classes)
};

TEST_P(Linked, UndoRestoresTheLastCommit) {
  Routes committed = routes();
  for (int step = 0; step < 50; ++step) {
    std::vector<int> removed;
    plan.remove(1 + random.below(customers), 1 + random.below(4), removed);
    for (const int node : removed) {
      const int trip = 1 + random.below(plan.slots() - 1);
      plan.insert(node, {trip, 0, plan.vehicle(trip).first});
    }
    expect_sound();
    if (random.below(2) == 0) {
      plan.commit();
      committed = routes();
    } else {
      plan.undo();
    }
    EXPECT_EQ(routes(), committed);
    expect_sound();
  }
}

TEST_P(Linked, TheScanFindsTheCheapestOfAllPlaces) {
  for (int node = 1; node <= customers; ++node) {
    plan.remove(node);
    const double least = best_insertion(routes(), node);
    InsertionScan scan(plan, tariff, node);
    scan.consider(network.neighbours(node));
    plan.insert(node, scan.cheapest().place);
    EXPECT_EQ(value_of(routes()), least);
    plan.undo();
  }
}

TEST_P(Linked, EachCrossingCostsWhatWasPredicted) {
  for (int node = 1; node <= customers; ++node) {
    for (const int other : network.neighbours(node)) {
      const Crossings crossings(plan, node, other, instance.symmetric());
      for (int index = 0; index < Crossings::count; ++index) {
        if (crossings.added_length(index) > Crossings::impossible / 2) continue;
        expect_crossing_as_priced(crossings, index);
        plan.undo();
      }
    }
  }
}

TEST_P(Linked, EachSwapStarCostsWhatWasPredicted) {
  const double before = value_of(routes());
  for (int node = 1; node <= customers; ++node) {
    const int host = plan[1 + random.below(customers)].trip;
    if (host == plan[node].trip) continue;
    Transfer best{.value = unlimited};
    {
      const LinkedPlan::Lift lifted(plan, node);
      InsertionScan scan(plan, tariff, node,
                         [&](const Place& place) { return place.trip == host; });
      scan.consider(network.neighbours(node));
      find_swap_star(plan, tariff, lifted, scan.shortest(), best);
    }
    const int home = plan[node].trip;
    apply(plan, best);
    expect_sound();
    EXPECT_EQ(std::pair(plan[node].trip, plan[best.partner].trip), std::pair(host, home));
    EXPECT_EQ(value_of(routes()) - before, best.value);
    plan.undo();
  }
}

TEST_P(Linked, DescentLeavesNoRelocationThatGains) {
  Descent descent(plan, tariff, {});
  const Route everyone = network.to_nodes(instance.customers());
  for (double last = unlimited; value_of(routes()) != last; plan.commit()) {
    ASSERT_LT(value_of(routes()), last);
    last = value_of(routes());
    descent.run(everyone);
    expect_sound();
  }
  for (const int node : everyone) {
    Routes others = routes();
    for (Route& route : others) std::erase(route, node);
    EXPECT_GE(best_insertion(others, node), value_of(routes()));
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, Linked, ::testing::Range(0U, 6U));

}  // namespace
}  // namespace ruta
