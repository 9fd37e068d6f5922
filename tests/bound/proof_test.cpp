#include <gmock/gmock.h>

#include "bound/idle_incumbent.hpp"
#include "bound/paid_days.hpp"
#include "ruta/models/proof_search.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/solve.hpp"
#include "search/fleet_twists.hpp"

namespace ruta {
namespace {

using testing::Optimum;

struct Outcome {
  bool is_tried = false;
  bool is_proved = false;
  bool has_improved = false;
  std::int64_t nodes = 0;
};

Outcome expect_true_bound(const Problem& problem, double optimum, BoundOptions options = {},
                          const ModelOptions& model = {}, int polls = 1'000'000) {
  const Instance instance(problem);
  const std::optional<Routes> first = testing::poor_plan(instance, model);
  if (!first) return {};
  testing::IdleIncumbent incumbent(instance, model, *first);
  incumbent.polls_left = polls;
  options.most_routes = testing::most_routes_of(instance);
  seek_bound(instance, options, incumbent, incumbent.model, incumbent.statistics);
  EXPECT_LE(incumbent.bound, optimum + 1e-6 + 1e-14 * optimum);
  return {true, incumbent.bound * (1 + options.gap) >= incumbent.cost(),
          incumbent.cost() < instance.true_cost(*first), incumbent.statistics.proof_nodes};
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
                       .most_without_relaxed_cuts = seed % 8 < 2 ? 0 : 10,
                       .takes_flows = seed % 8 >= 4},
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
    EXPECT_TRUE(expect_true_bound(problem, optimum, {.takes_flows = true}).is_proved);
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

void expect_proofs_of_paid_days(unsigned count) {
  unsigned proved = 0;
  for (unsigned seed = 1; seed <= count; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::random_paid_day(seed);
    const std::optional<Optimum> optimum = testing::enumerate_optimum(problem);
    if (!optimum) continue;
    const Outcome outcome =
        expect_true_bound(problem, optimum->cost, {.takes_flows = seed % 2 == 0});
    EXPECT_EQ(outcome.is_proved, outcome.is_tried);
    proved += outcome.is_proved ? 1 : 0;
    expect_true_bound(problem, optimum->cost, {.most_listed_paths = 0, .takes_flows = false}, {},
                      2000);
  }
  EXPECT_GT(proved, count / 3);
}

TEST(Proof, HoldsWhereBreaksAndWaitingArePaid) {
  expect_proofs_of_paid_days(20);
}

TEST(ProofSlow, HoldsWhereBreaksAndWaitingArePaid) {
  expect_proofs_of_paid_days(600);
}

/// Each split adds 1 to the bound of the first part and 2 to the second's, and 6 closes a part.
class Ladder : public ProofNode {
 public:
  explicit Ladder(std::vector<double>& claims) : claims_(claims) {}

  [[nodiscard]] bool knows_all_routes() const override { return false; }
  bool tighten(const VehicleChoices* /*choices*/) override {
    claims_.push_back(std::min(bound_, elsewhere_));
    return bound_ < 6;
  }
  Prospect prepare_split() override { return Prospect::split; }
  [[nodiscard]] double bound() const override { return bound_; }
  [[nodiscard]] double elsewhere() const override { return elsewhere_; }
  [[nodiscard]] std::unique_ptr<ProofNode> part(double others) const override {
    auto part = std::make_unique<Ladder>(*this);
    part->elsewhere_ = others;
    return part;
  }
  Consequence follow_split(bool is_first) override {
    bound_ += is_first ? 1 : 2;
    return {};
  }

 private:
  std::vector<double>& claims_;
  double bound_ = 0;
  double elsewhere_ = unlimited;
};

TEST(Proof, ItsBoundRisesStepByStepWhileItBranches) {
  std::vector<double> claims;
  Statistics statistics;
  EXPECT_TRUE(search_best_first(std::make_unique<Ladder>(claims), statistics));
  // There are 1, 1, 2, 3, 5 and 8 parts to split with the bounds from 0 to 5.
  ASSERT_EQ(claims.size(), 41);
  EXPECT_EQ(statistics.proof_nodes, 41);
  EXPECT_TRUE(std::ranges::is_sorted(claims));
  for (const auto& [bound, splits] : {std::pair(1, 1), {2, 2}, {3, 4}, {4, 7}, {5, 12}, {6, 20}})
    EXPECT_EQ(std::ranges::find(claims, bound) - claims.begin(), 2 * splits);
}

TEST(Proof, DoesNotBeginByCarryingALorrysLoadAtACarsCost) {
  Problem problem{.stops = {{.id = "depot", .location = Point{}}}};
  for (int stop = 1; stop <= 40; ++stop)
    problem.stops.push_back({.location = Point{100, 1e-3 * stop}, .demand = {1}});
  problem.fleet = {{.id = "car", .count = 40, .capacity = {2}},
                   {.id = "lorry", .count = 1, .capacity = {40}, .fixed_cost = 9000}};
  const Instance instance(problem);
  testing::IdleIncumbent incumbent(instance, {}, testing::poor_plan(instance).value_or(Routes{}));
  incumbent.polls_left = 9;  // Enough for the radii alone.
  seek_bound(instance, {.most_routes = 41}, incumbent, incumbent.model, incumbent.statistics);
  // Twenty trips by car are cheapest.
  EXPECT_THAT(incumbent.bound, ::testing::AllOf(::testing::Gt(0.9 * 4000), ::testing::Lt(4001)));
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
