#include <gmock/gmock.h>

#include "models/allocations.hpp"
#include "ruta/bound/lower_bound.hpp"
#include "ruta/evaluation/rank.hpp"
#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/solve.hpp"
#include "search/fleet_twists.hpp"

// A false bound shows only above the optimum, so each proof here starts from a poor plan.
namespace ruta {
namespace {

using testing::Optimum;

/// Has no search of its own: any better plan is the proof's.
class IdleIncumbent : public Incumbent {
 public:
  IdleIncumbent(const Instance& instance, const ModelOptions& options, Routes plan)
      : model(instance, options, statistics), instance_(instance), plan_(std::move(plan)) {}

  Routes plan() override { return plan_; }
  double cost() override { return instance_.true_cost(plan_); }
  void raise_bound(double raised) override { bound = std::max(bound, raised); }
  bool should_stop() override { return --polls_left < 0; }

  bool offer(const Routes& routes, const std::vector<int>& kinds) override {
    const auto offered = checked_solution(instance_, routes, kinds);
    if (offered && testing::judge(model, routes, kinds).is_admitted() &&
        instance_.true_cost(*offered) < cost())
      plan_ = *offered;
    return true;
  }

  Statistics statistics;
  CapacityModel model;
  double bound = 0;
  int polls_left = 1'000'000;

 private:
  const Instance& instance_;
  Routes plan_;
};

struct Outcome {
  bool is_tried = false;
  bool is_proved = false;
  bool has_improved = false;
  std::int64_t nodes = 0;
};

Outcome expect_true_bound(const Problem& problem, double optimum, BoundOptions options = {},
                          const ModelOptions& model = {}, int polls = 1'000'000) {
  const Instance instance(problem);
  const Record first = solve(
      instance, {.iterations = 0, .threads = 1, .model = model, .without = {Lever::enumeration}});
  if (first.status != Status::feasible || missed_weight(instance, first.routes) > 0) return {};
  IdleIncumbent incumbent(instance, model, first.routes);
  incumbent.polls_left = polls;
  options.most_routes =
      std::min(instance.fleet().size(), problem.vehicles.value_or(instance.size()));
  seek_bound(instance, options, incumbent, incumbent.model, incumbent.statistics);
  EXPECT_LE(incumbent.bound, optimum + 1e-6 + 1e-14 * optimum);
  return {true, incumbent.bound * (1 + options.gap) >= incumbent.cost(),
          incumbent.cost() < first.cost, incumbent.statistics.proof_nodes};
}

void expect_proofs_of_mixes(unsigned first_seed, int count, int most_customers) {
  int tried = 0;
  int improved = 0;
  for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
    const unsigned customers = 3 + seed / 2 % (most_customers - 2);
    const auto [problem, names] =
        seed % 2 == 0 ? testing::random_mix(seed, customers)
                      : testing::random_fleet_mix(seed, static_cast<int>(customers));
    SCOPED_TRACE(names + std::to_string(seed));
    const std::optional<Optimum> optimum = testing::enumerate_optimum(problem);
    if (!optimum || optimum->missed.second > 0) continue;
    const Outcome outcome = expect_true_bound(problem, optimum->cost);
    EXPECT_TRUE(!outcome.is_tried || outcome.is_proved || Instance(problem).has_reloads());
    tried += outcome.is_tried ? 1 : 0;
    improved += outcome.has_improved ? 1 : 0;
    expect_true_bound(problem, optimum->cost,
                      {.gap = seed % 3 * 0.05,
                       .most_listed_paths = 0,
                       .most_without_relaxed_cuts = seed % 8 < 2 ? 0 : 10},
                      {}, static_cast<int>(20 + seed % 400));
  }
  EXPECT_GT(tried, count / 3);
  EXPECT_GT(improved, count / 10);
}

TEST(Proof, HoldsUnderEveryMixOfConstraints) {
  expect_proofs_of_mixes(900'000, 40, 6);
}

TEST(ProofSlow, HoldsUnderEveryMixOfConstraints) {
  expect_proofs_of_mixes(1, 4000, 7);
}

/// By dynamic programming over subsets, for a matrix, one load, windows' ends and any fleet size.
double optimum_by_subsets(const Problem& problem) {
  const int size = static_cast<int>(problem.stops.size());
  const unsigned all = (1U << (size - 1)) - 1;
  const auto leg = [&](int from, int to) { return problem.distances[from * size + to]; };
  std::vector<std::vector<double>> paths(all + 1, std::vector<double>(size, unlimited));
  std::vector<double> routes(all + 1, unlimited);
  std::vector<double> plans(all + 1, unlimited);
  paths[0][0] = plans[0] = 0;
  for (unsigned set = 1; set <= all; ++set) {
    double load = 0;
    for (int last = 1; last < size; ++last)
      load += (set >> (last - 1) & 1U) * problem.stops[last].demand[0];
    for (int last = 1; last < size && load <= problem.capacity[0]; ++last) {
      for (int before = 0; before < size && (set >> (last - 1) & 1U) != 0; ++before) {
        const double length = paths[set ^ 1U << (last - 1)][before] + leg(before, last);
        if (length <= problem.stops[last].window.closes)
          paths[set][last] = std::min(paths[set][last], length);
      }
      routes[set] = std::min(routes[set], paths[set][last] + leg(last, 0));
    }
    for (unsigned part = set; part >= std::bit_floor(set); part = (part - 1) & set)
      plans[set] = std::min(plans[set], routes[part] + plans[set ^ part]);
  }
  return plans[all];
}

/// Large enough for cuts and branches; one way or both, in whole numbers or not, with deadlines or
/// none.
Problem middling_problem(unsigned seed, int customers = 13) {
  Problem problem = testing::random_problem(seed, customers, 2 + static_cast<int>(seed % 4));
  Random random(seed);
  problem.metric = Metric::matrix;
  for (const Stop& from : problem.stops) {
    for (const Stop& to : problem.stops) {
      const Point a = from.location.value_or(Point{});
      const Point b = to.location.value_or(Point{});
      const double length =
          std::hypot(a.x - b.x, a.y - b.y) + (seed % 3 == 0 ? random.below(30) : 0);
      problem.distances.push_back(seed % 2 == 0 ? std::round(length) : length);
    }
  }
  for (std::size_t stop = 1; seed % 5 == 0 && stop < problem.stops.size(); ++stop)
    problem.stops[stop].window.closes = problem.distances[stop] + random.below(150);
  if (seed % 10 == 0) problem.stops[0].window.closes = 500;
  return problem;
}

void expect_proofs_of_middling(unsigned count) {
  std::int64_t branched = 0;
  for (unsigned seed = 1; seed <= count; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = middling_problem(seed);
    const double optimum = optimum_by_subsets(problem);
    EXPECT_TRUE(expect_true_bound(problem, optimum).is_proved);
    const Outcome on_arcs = expect_true_bound(problem, optimum, {.most_listed_paths = 0});
    EXPECT_TRUE(on_arcs.is_proved);
    EXPECT_TRUE(expect_true_bound(problem, optimum, {.most_without_relaxed_cuts = 0}).is_proved);
    branched += on_arcs.nodes > 1 ? 1 : 0;
  }
  EXPECT_GE(branched, count / 50);
}

TEST(Proof, AgreesWithDynamicProgramming) {
  expect_proofs_of_middling(6);
}

TEST(ProofSlow, AgreesWithDynamicProgramming) {
  expect_proofs_of_middling(400);
}

void expect_proofs_with_plugins(unsigned count) {
  const std::string folder = RUTA_PLUGIN_DIR;
  constexpr std::array branchers{"far-first", "best-fit", "fullest-fill", "failure-driven",
                                 "sweep"};
  for (unsigned seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = testing::random_problem(seed, 7, 3);
    Random random(seed);
    if (seed % 4 == 3) testing::add_rules(problem, random);
    ModelOptions model{.propagation = static_cast<Propagation>(seed % 3),
                       .brancher = branchers[seed % 5],
                       .plugins = {folder + "/far_first.so"},
                       .brancher_steers_proofs = seed % 7 > 1};
    if (seed % 2 == 0) model.plugins.push_back(folder + "/load_spread.so");
    const auto optimum = testing::enumerate_optimum(
        problem, false, seed % 2 == 0 ? testing::spread_is_small(problem) : nullptr);
    if (!optimum) continue;
    const Outcome outcome = expect_true_bound(problem, optimum->cost, {}, model);
    EXPECT_EQ(outcome.is_proved, outcome.is_tried);
  }
}

TEST(Proof, HoldsUnderAPluginsConstraintAndWithAnyBrancher) {
  expect_proofs_with_plugins(10);
}

TEST(ProofSlow, HoldsUnderAPluginsConstraintAndWithAnyBrancher) {
  expect_proofs_with_plugins(600);
}

TEST(Proof, HoldsWhereOnlyTheTravelTimesDifferByDirection) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Problem problem = testing::random_problem(seed, 5, 5);
    Random random(seed);
    for (std::size_t cell = 0; cell < 36; ++cell)
      problem.travel_times.push_back(random.below(3) == 0 ? 1 : 500);
    problem.fleet = {{.count = 5, .cost_per_distance = 0.01, .cost_per_time = 1}};
    EXPECT_TRUE(
        expect_true_bound(problem, testing::enumerate_optimum(problem).value_or(Optimum{}).cost)
            .is_proved)
        << seed;
  }
}

TEST(SmallProblems, AreSolvedAtOnceOrProvedImpossible) {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    Problem problem = middling_problem(5 * seed, 10);
    const Record record = solve(Instance(problem), {.time_limit = 3600});
    EXPECT_TRUE(record.proved_optimal);
    EXPECT_NEAR(record.cost, optimum_by_subsets(problem), 1e-9);
    problem.stops[0].window.closes = unlimited;
    for (Stop& stop : problem.stops) stop.window = {};
    problem.capacity = {1000};
    problem.vehicles = 1;
    problem.max_length = 0.999 * solve(Instance(problem)).cost;
    EXPECT_THROW(solve(Instance(problem), {.time_limit = 3600}), InfeasibleError);
  }
}

TEST(SmallProblems, MayTakeADepotForAShortcut) {
  const Problem problem{.stops = {{"depot"}, {.id = "hub", .is_depot = true}, {"A"}},
                        .metric = Metric::matrix,
                        .distances = {0, 1, 10, 1, 0, 1, 10, 1, 0},
                        .fleet = {{.reloads_at = std::vector{1}}}};
  EXPECT_EQ(solve(Instance(problem)).routes, (Routes{{1, 2, 1}}));
}

TEST(Gap, EndsTheRunAsSoonAsThePlanIsProvedThatClose) {
  for (const int threads : {1, 2}) {
    const Problem problem = middling_problem(threads);
    const Record exact =
        solve(Instance(problem), {.time_limit = 3600, .threads = threads, .gap = 0});
    EXPECT_TRUE(exact.proved_optimal);
    EXPECT_FALSE(exact.interrupted);
    EXPECT_NEAR(exact.cost, optimum_by_subsets(problem), 1e-9);
    EXPECT_EQ(exact.lower_bound, exact.cost);
    const Record close =
        solve(Instance(testing::random_problem(4, 300, 8)),
              {.time_limit = 3600, .iterations = 3000, .threads = threads, .gap = 20});
    EXPECT_FALSE(close.proved_optimal);
    EXPECT_LE(proved_gap(close).value_or(100), 20 + 1e-9);
  }
}

TEST(Gap, AStopRequestKeepsThePlanAndTheBound) {
  std::stop_source stop;
  const auto on_progress = [&](const Progress& progress) {
    if (progress.best.lower_bound > 0) stop.request_stop();
  };
  const Record record = solve(Instance(testing::random_problem(1, 400, 20)),
                              {.time_limit = 3600, .iterations = 1000, .threads = 1, .gap = 0},
                              on_progress, stop.get_token());
  EXPECT_TRUE(record.interrupted);
  EXPECT_FALSE(record.proved_optimal);
  EXPECT_THAT(record.lower_bound.value_or(0),
              ::testing::AllOf(::testing::Gt(0), ::testing::Lt(record.cost)));
}

TEST(Gap, ADayThatDoesNotFitGetsASentenceInPlaceOfABound) {
  Problem problem = testing::random_problem(1, 20);
  problem.vehicles = 2;
  problem.allow_unserved = true;
  const Record record = solve(Instance(problem), {.iterations = 500, .threads = 1, .gap = 0});
  EXPECT_EQ(record.lower_bound, std::nullopt);
  EXPECT_THAT(record.notes, ::testing::Contains(::testing::HasSubstr("there is no lower bound")));
}

}  // namespace
}  // namespace ruta
