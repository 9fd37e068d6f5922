#include <gmock/gmock.h>

#include "models/allocations.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/solve.hpp"
#include "support/oracles.hpp"

namespace ruta::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::ThrowsMessage;

/// Up to six vehicles in three rows, which differ in capacity and perhaps in more.
Problem random_fleet(std::mt19937& random, int customers, bool may_be_huge = true) {
  Problem problem = random_mix(random, customers, may_be_huge);
  const bool has_skills = draw(random, 0, 1) == 0;
  for (const char* id : {"van", "lorry", "bike"}) {
    Vehicle row{.id = id, .count = draw(random, 1, 2), .capacity = problem.capacity};
    for (double& capacity : row.capacity) capacity = std::ceil(capacity * draw(random, 2, 6) / 4);
    if (draw(random, 0, 5) == 0) row.max_stops = draw(random, 1, 3);
    if (has_skills && draw(random, 0, 1) == 0) row.skills = {"lift"};
    problem.fleet.push_back(row);
  }
  problem.fleet[1].fixed_cost = 1;  // Or it might share its kind, and so its name, with the vans.
  for (int stop = 1; has_skills && stop <= customers; ++stop) {
    if (draw(random, 0, 4) == 0) problem.stops[stop].skills = {"lift"};
    if (draw(random, 0, 9) == 0) problem.stops[stop].vehicle = problem.fleet[draw(random, 0, 2)].id;
  }
  return problem;
}

/// One for each vehicle, in their order.
std::vector<Vehicle> vehicles_of(const Problem& problem) {
  std::vector<Vehicle> vehicles;
  for (const Vehicle& row : problem.fleet) vehicles.insert(vehicles.end(), row.count.value(), row);
  return vehicles;
}

/// Judges allocations in which route k is vehicle k's, with no code of the models'.
class FleetJudge {
 public:
  FleetJudge(const Problem& problem, bool thrifty)
      : vehicles_(vehicles_of(problem)), thrifty_(thrifty) {
    for (const Vehicle& vehicle : vehicles_) {
      Problem& own = as_seen_by_.emplace_back(problem);
      own.capacity = vehicle.capacity;
      if (vehicle.max_stops) own.max_stops = vehicle.max_stops;
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(vehicles_.size()); }

  [[nodiscard]] bool suits(int number, const Route& route) const {
    const Vehicle& vehicle = vehicles_[number];
    const Problem& problem = as_seen_by_[number];
    const auto may_serve = [&](int stop) {
      const Stop& it = problem.stops[stop];
      return (it.skills.empty() || it.skills == vehicle.skills) &&
             (it.vehicle.empty() || it.vehicle == vehicle.id) &&
             !(thrifty_ && stop == 1 && vehicle.id == "lorry");
    };
    const double load = load_of(problem, route, 0);
    return std::ranges::all_of(route, may_serve) && route_fits(problem, route) &&
           (!thrifty_ || load == 0 || 2 * load >= vehicle.capacity[0]);
  }

  [[nodiscard]] bool admits(const Routes& routes) const {
    for (int number = 0; number < size(); ++number) {
      if (!suits(number, routes[number])) return false;
    }
    return true;
  }

  /// The fewest vehicles in use, over every way to add these stops.
  // NOLINTNEXTLINE(misc-no-recursion)
  [[nodiscard]] std::optional<int> fewest(Routes& routes, std::span<const int> stops) const {
    if (stops.empty()) return admits(routes) ? std::optional(routes_in_use(routes)) : std::nullopt;
    std::optional<int> least;
    for (Route& route : routes) {
      route.push_back(stops.front());
      const std::optional<int> found = fewest(routes, stops.subspan(1));
      if (found && (!least || *found < *least)) least = found;
      route.pop_back();
    }
    return least;
  }

 private:
  std::vector<Vehicle> vehicles_;
  std::vector<Problem> as_seen_by_;
  bool thrifty_;  ///< What by_kind.so demands.
};

std::vector<int> kinds_by_vehicle(const Instance& instance) {
  std::vector<int> kinds(instance.fleet().size());
  for (int number = 0; number < std::ssize(kinds); ++number)
    kinds[number] = instance.fleet().kind_of(number);
  return kinds;
}

/// Fails the test if a kind is used more often than it exists.
Routes on_vehicles(const Instance& instance, const Routes& groups, const std::vector<int>& kinds) {
  Routes routes(instance.fleet().size());
  std::vector<int> used(instance.fleet().kinds().size());
  for (std::size_t index = 0; index < groups.size(); ++index) {
    if (groups[index].empty()) continue;
    const int kind = kinds.at(index);
    routes[instance.fleet().kinds().at(kind).vehicles.at(used[kind]++)] = groups[index];
  }
  return routes;
}

void expect_fewest_of_fleet(const Problem& problem, const FleetJudge& judge,
                            const ModelOptions& options, std::optional<int> fewest) {
  Modelled it(problem, options);
  const Allocation found = it.model.fewest_vehicles(judge.size(), ample);
  ASSERT_EQ(found.verdict, fewest ? Verdict::feasible : Verdict::infeasible);
  if (!fewest) return;
  EXPECT_EQ(std::ssize(found.groups), *fewest);
  EXPECT_TRUE(found.proved_minimal);
  EXPECT_TRUE(judge.admits(on_vehicles(it.instance, found.groups, found.kinds)));
  Route served;
  for (const Route& group : found.groups) served.insert(served.end(), group.begin(), group.end());
  EXPECT_THAT(served, ::testing::UnorderedElementsAreArray(it.instance.customers()));
}

void expect_exact_packings(const std::vector<ModelOptions>& strategies, bool thrifty) {
  constexpr int problems = 60;
  int feasible = 0;
  for (unsigned seed = 0; seed < problems; ++seed) {
    std::mt19937 random(seed);
    const Problem problem = random_fleet(random, 5 + draw(random, 0, 1), !thrifty);
    const FleetJudge judge(problem, thrifty);
    Routes empty(judge.size());
    const std::optional<int> fewest = judge.fewest(empty, Instance(problem).customers());
    feasible += fewest ? 1 : 0;
    for (const ModelOptions& options : strategies) {
      SCOPED_TRACE(label(seed, options));
      expect_fewest_of_fleet(problem, judge, options, fewest);
    }
  }
  EXPECT_GE(std::min(feasible, problems - feasible), 10);
}

void expect_exact_queries(std::mt19937& random, Modelled& it, const FleetJudge& judge,
                          int& admitted) {
  const int customers = it.instance.size() - 1;
  const std::vector<int> kinds = kinds_by_vehicle(it.instance);
  Routes routes = random_allocation(random, customers, judge.size());
  EXPECT_EQ(it.model.admits(routes, kinds), judge.admits(routes));

  const std::vector<int> removed = some_customers(random, customers, draw(random, 2, 4));
  for (Route& route : routes) {
    for (const int stop : removed) std::erase(route, stop);
  }
  std::vector<int> vehicle_of;
  const auto price = [](int stop, int vehicle) { return (stop * 7 + vehicle * 3) % 5; };
  const Verdict verdict = it.model.reinsert(routes, removed, price, ample, vehicle_of, kinds);
  ASSERT_EQ(verdict, judge.fewest(routes, removed) ? Verdict::feasible : Verdict::infeasible);
  if (verdict != Verdict::feasible) return;
  for (std::size_t i = 0; i < removed.size(); ++i) routes[vehicle_of.at(i)].push_back(removed[i]);
  EXPECT_TRUE(judge.admits(routes));
  EXPECT_TRUE(it.model.admits(routes, kinds));
  ++admitted;
}

void expect_exact_queries(const std::vector<ModelOptions>& strategies, bool thrifty) {
  int admitted = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    const Problem problem = random_fleet(random, 5, !thrifty);
    const FleetJudge judge(problem, thrifty);
    for (const ModelOptions& options : strategies) {
      SCOPED_TRACE(label(seed, options));
      Modelled it(problem, options);
      for (int round = 0; round < 3; ++round) expect_exact_queries(random, it, judge, admitted);
    }
  }
  EXPECT_GT(admitted, 100);
}

TEST(MixedPacking, FindsTheFewestVehiclesUnderEveryStrategy) {
  expect_exact_packings(all_strategies(), false);
}

TEST(MixedPacking, LosesNothingToAnyBranchersSymmetryBreaking) {
  std::vector<ModelOptions> strategies;
  for (const Entry& brancher : list_branchers({}))
    strategies.push_back({.brancher = brancher.name});
  expect_exact_packings(strategies, false);
}

TEST(MixedPacking, AnswersQueriesAndReinsertsExactly) {
  expect_exact_queries(all_strategies(), false);
}

TEST(MixedPacking, BreaksSymmetryAmongEqualVehicles) {
  // Only the lorry takes two stops, so there are fourteen places for fifteen.
  Problem problem = packing_problem(std::vector<double>(15, 6), 12);
  problem.fleet = {{.id = "bike", .count = 6, .capacity = {10}},
                   {.id = "van", .count = 6, .capacity = {11}},
                   {.id = "lorry"}};
  const auto verdict_of = [&](const std::string& brancher) {
    Modelled it(problem, {.propagation = Propagation::paper, .brancher = brancher});
    return it.model.pack(13, {.failures = 1000}).verdict;
  };
  EXPECT_EQ(verdict_of("best-fit"), Verdict::infeasible);
  EXPECT_EQ(verdict_of("first-fit"), Verdict::unknown);
}

TEST(Matching, GivesEachRouteAVehicleWheneverThatCanBeDone) {
  int matched = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Problem problem = random_fleet(random, 6);
    problem.rules.clear();
    problem.shipments.clear();
    const FleetJudge judge(problem, false);
    Modelled it(problem);
    const Routes groups = random_allocation(random, 6, judge.size());
    Routes order = groups;
    std::ranges::sort(order);
    while (!judge.admits(order) && std::ranges::next_permutation(order).found) {
    }
    const std::optional<std::vector<int>> kinds = it.model.match(groups);
    ASSERT_EQ(kinds.has_value(), judge.admits(order));
    EXPECT_EQ(it.model.admits(groups), kinds.has_value());
    if (!kinds) continue;
    EXPECT_TRUE(judge.admits(on_vehicles(it.instance, groups, *kinds)));
    ++matched;
  }
  EXPECT_GT(std::min(matched, 300 - matched), 50);
}

Record solve_briefly(const Problem& problem, const ModelOptions& model = {},
                     Preset preset = Preset::fast) {
  Options options{.preset = preset, .iterations = preset == Preset::fast ? 2000 : 5, .threads = 1};
  options.model = model;
  options.without = {Lever::enumeration};
  return solve(Instance(problem), options);
}

Problem vans_and_a_lorry(const std::vector<double>& demands) {
  Problem problem = packing_problem(demands, 10);
  problem.fleet = {{.id = "van", .count = 2}, {.id = "lorry", .capacity = {20}}};
  return problem;
}

TEST(SmallFleet, IsProvedSoThoughItHoldsTheTotal) {
  const Problem problem = vans_and_a_lorry({7, 7, 7, 7, 7});
  for (const Preset preset : {Preset::fast, Preset::paper}) {
    EXPECT_THAT([&] { solve_briefly(problem, {}, preset); },
                ThrowsMessage<InfeasibleError>(HasSubstr("the vehicles' capacities")));
  }
}

TEST(SmallFleet, IsBlamedOnSkillsOnlyIfTheyMatter) {
  Problem problem = vans_and_a_lorry({8, 8, 8, 1});
  problem.fleet[1].skills = {"lift"};
  for (const int stop : {1, 2, 3}) problem.stops[stop].skills = {"lift"};
  EXPECT_THAT([&] { solve_briefly(problem); },
              ThrowsMessage<InfeasibleError>(AllOf(HasSubstr("capacities"), HasSubstr("skills"))));
  problem.stops[1].demand = problem.stops[2].demand = {11};
  EXPECT_THAT([&] { solve_briefly(problem); },
              ThrowsMessage<InfeasibleError>(Not(HasSubstr("skills"))));
}

TEST(SmallFleet, IsFilledWithNoRoomToSpare) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    std::mt19937 random(seed);
    std::vector<double> demands(30);
    for (double& demand : demands) demand = draw(random, 20, 90);
    Problem problem = packing_problem(demands, 1);
    for (int first = 0; first < 30; first += 3) {
      problem.fleet.push_back(
          {.capacity = {demands[first] + demands[first + 1] + demands[first + 2]}});
    }
    const Record record = solve_briefly(problem);
    ASSERT_EQ(record.status, Status::feasible) << seed;
    EXPECT_TRUE(FleetJudge(problem, false).admits(record.routes));
  }
}

TEST(FleetPlugins, SeeEachVehiclesKindAndCapacity) {
  std::vector<ModelOptions> strategies = all_strategies({plugin_file("by_kind")});
  expect_exact_queries(strategies, true);
  strategies.push_back({.brancher = "in-turn", .plugins = {plugin_file("by_kind")}});
  expect_exact_packings(strategies, true);
}

TEST(FleetPlugins, BindTheSearch) {
  int solved = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Problem problem = random_fleet(random, 6, false);
    const FleetJudge judge(problem, true);
    Routes routes(judge.size());
    if (!judge.fewest(routes, Instance(problem).customers())) continue;
    routes = solve_briefly(problem, {.plugins = {plugin_file("by_kind")}}).routes;
    ASSERT_FALSE(routes.empty());
    routes.resize(judge.size());
    EXPECT_TRUE(judge.admits(routes));
    ++solved;
  }
  EXPECT_GE(solved, 10);
}

TEST(FleetPlugins, AReleasedOneHoldsWhereVehiclesShareOneCapacity) {
  Problem problem = vans_and_a_lorry({6, 3, 1, 2, 2, 4});
  problem.fleet[1] = {.id = "lorry", .fixed_cost = 5, .cost_per_distance = 0.5};
  const Veto veto = spread_is_small(problem);
  const Record record = solve_briefly(problem, {.plugins = {plugin_file("released_spread")}});
  EXPECT_TRUE(veto(record.routes));
  EXPECT_NEAR(record.cost, enumerate_optimum(problem, false, veto).value().cost, 1e-9);
}

TEST(FleetPlugins, AreRefusedWhereTheirContractCannotHold) {
  const auto expect_refusal = [](const Problem& problem, const ModelOptions& options,
                                 const std::string& cause, Preset preset = Preset::fast) {
    EXPECT_THAT([&] { solve_briefly(problem, options, preset); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  const ModelOptions spread{.plugins = {plugin_file("released_spread")}};
  const Problem mixed = vans_and_a_lorry({5, 5, 5, 5});
  expect_refusal(mixed, spread, "must use vehicle_capacity()");
  expect_refusal(mixed, {.brancher = "far-first", .plugins = {plugin_file("far_first")}},
                 "add_fleet_brancher()");
  expect_refusal(mixed, {.plugins = {plugin_file("by_kind")}}, "on a mixed fleet", Preset::paper);
  Problem optional = packing_problem({5, 5, 5, 5}, 10);
  optional.stops[1].prize = 1;
  expect_refusal(optional, spread, "needs a vehicle for every stop");
}

}  // namespace
}  // namespace ruta::testing
