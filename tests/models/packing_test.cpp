#include <gmock/gmock.h>

#include "models/allocations.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::ThrowsMessage;

/// Demands that fill the vehicles to the brim, in threes.
Problem perfect_packing(std::mt19937& random, int vehicles) {
  std::vector<double> demands;
  for (int v = 0; v < vehicles; ++v) {
    const int first = draw(random, 26, 37);
    const int second = draw(random, 26, 37);
    demands.insert(demands.end(), {1.0 * first, 1.0 * second, 100.0 - first - second});
  }
  return packing_problem(demands, 100);
}

/// From three vehicles on the bounds allow this fleet, but even demands cannot fill an odd
/// capacity.
Problem odd_one_out(int vehicles) {
  std::vector<double> demands(vehicles * 2 + 1, 2);
  demands.insert(demands.end(), vehicles, 6);
  return packing_problem(demands, 11);
}

TEST(FewestVehicles, EqualEnumerationWithEveryBrancherAndStrategy) {
  const std::vector<ModelOptions> strategies = all_strategies();
  int above_bound = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    std::mt19937 random(seed);
    const int customers = draw(random, 4, 7);
    Problem problem = random_mix(random, customers);
    // Many pairs apart make the bound fall short, so that the last step needs a proof by search.
    for (int pair = 0; seed % 2 == 0 && pair < 9; ++pair) {
      problem.rules.push_back({Rule::Kind::apart, some_customers(random, customers, 2)});
    }
    const std::optional<int> fewest = enumerate_fewest(problem);
    if (fewest) {
      const int bound = fleet_lower_bound(Instance(problem));
      EXPECT_LE(bound, *fewest) << "seed " << seed;
      above_bound += bound < *fewest ? 1 : 0;
    }
    for (const Entry& brancher : list_branchers({})) {
      for (int propagation = 0; propagation < 3; ++propagation) {
        ModelOptions options = strategies[propagation * 3 + seed % 3];
        options.brancher = brancher.name;
        SCOPED_TRACE(label(seed, options));
        expect_fewest(problem, options, fewest);
      }
    }
  }
  EXPECT_GT(above_bound, 3);
}

TEST(FewestVehicles, SymmetryBreakingLosesNoPerfectPacking) {
  std::int64_t failures = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    const Problem problem = perfect_packing(random, 4);
    for (const char* brancher : {"best-fit", "worst-fit", "fullest-fill", "sweep"}) {
      for (const Propagation propagation : {Propagation::paper, Propagation::binpacking}) {
        Modelled it(problem, {.propagation = propagation, .brancher = brancher});
        const Allocation found = it.model.pack(4, ample);
        ASSERT_EQ(found.verdict, Verdict::feasible) << "seed " << seed << ", " << brancher;
        EXPECT_TRUE(is_allocation(problem, found.groups));
        failures += it.statistics.cp_failures;
      }
    }
  }
  EXPECT_GT(failures, 1000);
}

TEST(FewestVehicles, SymmetryBreakingShortensProofs) {
  const auto failures = [](const char* brancher) {
    Modelled it(odd_one_out(3), {.propagation = Propagation::paper, .brancher = brancher});
    EXPECT_EQ(it.model.pack(3, ample).verdict, Verdict::infeasible);
    return it.statistics.cp_failures;
  };
  EXPECT_LT(10 * failures("best-fit"), failures("first-fit"));
}

TEST(FewestVehicles, AThousandStopsArePackedAndPutBack) {
  std::mt19937 random(1);
  std::vector<double> demands(1000);
  for (double& demand : demands) demand = draw(random, 1, 10);
  Problem problem = packing_problem(demands, 131);
  problem.rules = {{Rule::Kind::apart, {1, 2, 3}}, {Rule::Kind::together, {4, 5}}};
  Modelled it(problem);
  const Allocation found = it.model.fewest_vehicles(1000, {});
  EXPECT_TRUE(is_allocation(problem, found.groups));
  EXPECT_TRUE(found.proved_minimal);

  Routes routes(found.groups.size());
  std::vector<int> vehicle_of;
  ASSERT_EQ(it.model.reinsert(
                routes, it.instance.customers(), [](int, int vehicle) { return vehicle; }, {},
                vehicle_of),
            Verdict::feasible);
  for (int stop = 1; stop <= 1000; ++stop) routes[vehicle_of[stop - 1]].push_back(stop);
  EXPECT_TRUE(is_allocation(problem, routes));
}

TEST(FewestVehicles, TheBoundSeesMoreThanTheTotal) {
  EXPECT_EQ(fleet_lower_bound(Instance(packing_problem({6, 6, 6}, 10))), 3);
  EXPECT_EQ(fleet_lower_bound(Instance(packing_problem({7, 7, 4, 4, 4}, 10))), 4);
  EXPECT_EQ(fleet_lower_bound(Instance(packing_problem({4, 4, 4, 4, 4}, 10))), 3);
}

TEST(Effort, ALimitGivesNoProof) {
  const ModelOptions weak{.propagation = Propagation::paper, .brancher = "input-order"};
  Modelled it(odd_one_out(6), weak);
  EXPECT_EQ(it.model.pack(6, {.failures = 100}).verdict, Verdict::unknown);
  EXPECT_LE(it.statistics.cp_failures, 101);

  const Allocation found = it.model.fewest_vehicles(20, {.failures = 100});
  EXPECT_EQ(found.verdict, Verdict::feasible);
  EXPECT_FALSE(found.proved_minimal);
}

TEST(Effort, AStopRequestEndsTheSearchAtTheNextNode) {
  Modelled it(odd_one_out(6), {.propagation = Propagation::paper, .brancher = "input-order"});
  int asked = 0;
  const Effort effort{.failures = ample.failures, .should_stop = [&] { return ++asked > 50; }};
  EXPECT_EQ(it.model.pack(6, effort).verdict, Verdict::unknown);
  EXPECT_LE(it.statistics.cp_nodes, 50);
}

TEST(Branchers, AnUnknownNameListsTheKnownOnes) {
  EXPECT_THAT([] { Modelled(packing_problem({1}, 1), {.brancher = "bets-fit"}); },
              ThrowsMessage<InputError>(AllOf(HasSubstr("'bets-fit'"), HasSubstr("best-fit"))));
}

TEST(Branchers, SweepKeepsNeighboursTogether) {
  Problem problem = packing_problem({1, 1, 1, 1}, 2);
  for (int stop = 1; stop <= 4; ++stop) {
    problem.stops[stop].location = Point{1.0 * stop, stop % 2 == 0 ? 50.0 : -50.0};
  }
  EXPECT_THAT(Modelled(problem, {.brancher = "sweep"}).model.pack(2, ample).groups,
              ::testing::UnorderedElementsAre(Route{1, 3}, Route{2, 4}));
}

std::string explanation(const Problem& problem, int vehicles) {
  Modelled it(problem);
  EXPECT_EQ(it.model.pack(vehicles, ample).verdict, Verdict::infeasible);
  return it.model.explain_infeasibility(vehicles, ample);
}

TEST(Conflicts, PlainPackingBlamesTheFleet) {
  EXPECT_EQ(explanation(packing_problem({6, 6, 6}, 10), 2),
            "too few vehicles: the demands, 18 in all, cannot be packed into 2 of capacity 10");
  EXPECT_EQ(explanation(packing_problem({6, 11}, 10), 2),
            "the demand of 2 exceeds the vehicles' capacity 10");
}

TEST(Conflicts, NameOnlyWhatIsNeeded) {
  Problem problem = packing_problem({6, 6, 1, 1, 1}, 10);
  problem.rules = {{Rule::Kind::apart, {3, 4}, 1, "r:1"}, {Rule::Kind::together, {1, 2}, 1, "r:2"}};
  EXPECT_EQ(explanation(problem, 5),
            "these cannot all hold: capacity 10; r:2 (1, 2 ride together)");

  problem.rules[1] = {Rule::Kind::apart, {3, 4, 5}, 1, "r:2"};
  EXPECT_THAT(explanation(problem, 2), AllOf(HasSubstr("r:2"), HasSubstr("vehicles, at most 2"),
                                             Not(HasSubstr("r:1")), Not(HasSubstr("capacity"))));

  problem.shipments = {{4, 5, {1}}};
  EXPECT_THAT(explanation(problem, 5), AllOf(HasSubstr("r:2"), HasSubstr("shipment from 4 to 5")));
}

TEST(Conflicts, AreMinimalSetsOfRulesByEnumeration) {
  int conflicts = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Problem problem = packing_problem(std::vector<double>(6), 1);
    for (char name = 'a'; name < 'h'; ++name) {
      const auto kind = static_cast<Rule::Kind>(draw(random, 0, 2) > 0);
      problem.rules.push_back({kind, some_customers(random, 6, 2), 1, {'#', name}});
    }
    const auto fits_two = [](const Problem& p) { return enumerate_fewest(p).value_or(3) <= 2; };
    if (fits_two(problem)) continue;
    ++conflicts;
    const std::string message = explanation(problem, 2);
    std::erase_if(problem.rules,
                  [&](const Rule& rule) { return message.find(rule.source) == std::string::npos; });
    const bool blames_fleet = message.find("number of vehicles") != std::string::npos;
    const auto feasible = [&](const Problem& p) {
      return blames_fleet ? fits_two(p) : enumerate_fewest(p).has_value();
    };
    EXPECT_FALSE(feasible(problem)) << message;
    for (int spared = 0; spared < std::ssize(problem.rules); ++spared) {
      Problem rest = problem;
      rest.rules.erase(rest.rules.begin() + spared);
      EXPECT_TRUE(feasible(rest)) << message;
    }
  }
  EXPECT_GT(conflicts, 50);
}

}  // namespace
}  // namespace ruta::testing
