#include <gtest/gtest.h>

#include <map>

#include "ruta/evaluation/features.hpp"
#include "ruta/evaluation/rank.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/replanning.hpp"
#include "ruta/search/solve.hpp"
#include "search/day_twists.hpp"
#include "support/audit.hpp"

namespace ruta {
namespace {

using testing::Twist;
using Worth = std::pair<std::int64_t, double>;  // What is missed, and the cost.

constexpr Worth no_plan{no_limit, unlimited};

Worth worth_of(const Instance& instance, const Routes& routes) {
  return {missed_weight(instance, routes), instance.true_cost(routes)};
}

bool is_better(Worth one, Worth other) {
  return one.first != other.first ? one.first < other.first
                                  : one.second < other.second - 1e-3 - 1e-6 * one.second;
}

/// Tries every plan, and leaves each route to the checker, which is tested minute by minute.
class BruteForce {
 public:
  explicit BruteForce(const Instance& instance)
      : instance_(instance), routes_(instance.fleet().size()) {
    unsigned all = 0;
    for (const int stop : instance.customers()) all |= 1U << stop;
    for (const Fleet::Kind& kind : instance.fleet().kinds()) {
      Table& table = tables_.emplace_back();
      Route route = kind.locked;
      unsigned served = 0;
      for (const int stop : route) served |= all & 1U << stop;
      list_routes(table, kind.vehicles.empty() ? 0 : kind.vehicles[0], route, served);
    }
    assign(0, all, 0);
  }

  Worth best = no_plan;
  Routes plan;

 private:
  struct Option {
    Route route;
    double cost;
    double measure;
  };
  using Table = std::map<unsigned, std::vector<Option>>;  // By the customers' bits.

  // NOLINTNEXTLINE(misc-no-recursion)
  void list_routes(Table& table, int vehicle, Route& route, unsigned served) {
    if (!route.empty() && check_route(instance_, route, vehicle).empty()) {
      const RouteTotals totals = route_totals(instance_, route, vehicle);
      const Option found{route, totals.cost, balanced_measure(instance_, route, totals)};
      const auto beats = [](const Option& one, const Option& other) {
        return one.cost <= other.cost && one.measure <= other.measure;
      };
      std::vector<Option>& known = table[served];
      if (std::ranges::none_of(known, [&](const Option& it) { return beats(it, found); })) {
        std::erase_if(known, [&](const Option& it) { return beats(found, it); });
        known.push_back(found);
      }
    }
    const Fleet::Kind& kind = instance_.fleet()[vehicle];
    const bool may_reload =
        route.empty() ? kind.underway.has_value() : instance_.is_customer(route.back());
    for (int stop = 0; stop < instance_.size(); ++stop) {
      const bool is_customer = instance_.is_customer(stop);
      if (is_customer ? (served >> stop & 1) != 0 || instance_.is_locked(stop)
                      : !may_reload || std::ranges::count(*kind.terms.reloads_at, stop) == 0)
        continue;
      route.push_back(stop);
      list_routes(table, vehicle, route, served | (is_customer ? 1U << stop : 0));
      route.pop_back();
    }
  }

  /// A vehicle is used only if the one before it of its kind is.
  void assign(int vehicle, unsigned left, double cost) {  // NOLINT(misc-no-recursion)
    if (best.first == 0 && cost > best.second) return;
    if (vehicle == std::ssize(routes_)) return judge();
    assign(vehicle + 1, left, cost);
    const int kind = instance_.fleet().kind_of(vehicle);
    for (int other = 0; other < vehicle; ++other) {
      if (routes_[other].empty() && instance_.fleet().kind_of(other) == kind) return;
    }
    for (const auto& [stops, options] : tables_[kind]) {
      if ((stops & ~left) != 0 || stops == 0) continue;
      for (const Option& option : options) {
        routes_[vehicle] = option.route;
        assign(vehicle + 1, left & ~stops, cost + option.cost);
      }
    }
    routes_[vehicle].clear();
  }

  void judge() {
    const Worth worth = worth_of(instance_, routes_);
    if (worth >= best || !check_plan(instance_, routes_).empty()) return;
    best = worth;
    plan = routes_;
  }

  const Instance& instance_;
  std::vector<Table> tables_;  ///< By kind.
  Routes routes_;
};

/// Checks the plan and its claims against the best that is known, and returns its worth.
Worth solved(const Instance& instance, Options options, Worth known) {
  options.threads = 1;
  try {
    const Record record = solve(instance, options);
    if (record.status != Status::feasible) return no_plan;
    SCOPED_TRACE(::testing::PrintToString(record.routes));
    EXPECT_NEAR(testing::audited_cost(instance, record.routes), record.cost,
                1e-5 + 1e-12 * record.cost);
    const Worth worth = worth_of(instance, record.routes);
    EXPECT_FALSE(record.proved_optimal && is_better(known, worth))
        << "a false proof of " << record.cost;
    if (record.lower_bound && known.first == worth.first) {
      EXPECT_LE(*record.lower_bound, known.second + 1e-6 + 1e-12 * known.second);
    }
    return worth;
  } catch (const InfeasibleError& error) {
    EXPECT_EQ(known, no_plan) << "a false proof: " << error.what();
  } catch (const std::exception& error) {
    ADD_FAILURE() << error.what();
  }
  return no_plan;
}

/// How the problems that were tried have fared.
class Tally {
 public:
  void add(const Instance& instance, unsigned seed) {
    const BruteForce oracle(instance);
    SCOPED_TRACE("optimum " + std::to_string(oracle.best.second) +
                 ::testing::PrintToString(oracle.plan));
    ++tried_;
    const Options alone{.iterations = 2000, .without = {Lever::enumeration}};
    EXPECT_FALSE(is_better(oracle.best, solved(instance, {.iterations = 2000}, oracle.best)));
    const Worth searched = solved(instance, alone, oracle.best);
    if (is_better(oracle.best, searched)) missed_.push_back(seed);
    if (oracle.best == no_plan) return;
    ++solvable_;
    Options bounded = alone;
    bounded.iterations = 30;
    bounded.gap = 0;
    solved(instance, bounded, oracle.best);
    // A depot at a route's end is a shortcut, which the search does not keep.
    const auto ends_at_depot = [&](const Route& it) {
      return !it.empty() && !instance.is_customer(it.back());
    };
    if (!features_of(instance).has(Feature::empty_returns) &&
        std::ranges::any_of(oracle.plan, ends_at_depot))
      return;
    Options resumed = alone;
    resumed.iterations = 0;
    resumed.initial = oracle.plan;
    EXPECT_FALSE(is_better(oracle.best, solved(instance, resumed, oracle.best)))
        << "the start was lost";
  }

  void expect_few_misses() const {
    EXPECT_GE(solvable_, tried_ / 3);
    EXPECT_LE(std::ssize(missed_), tried_ / 25) << ::testing::PrintToString(missed_);
  }

 private:
  int tried_ = 0;
  int solvable_ = 0;
  std::vector<unsigned> missed_;
};

class EachTermOfADay : public ::testing::TestWithParam<Twist> {};

TEST_P(EachTermOfADay, ReachesTheEnumeratedOptimum) {
  Tally tally;
  for (unsigned seed = 1; seed <= 25; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem = testing::problem_with_depots(seed, 4);
    GetParam().add(problem, random);
    tally.add(Instance(problem), seed);
  }
  tally.expect_few_misses();
}

INSTANTIATE_TEST_SUITE_P(Fast, EachTermOfADay, ::testing::ValuesIn(testing::day_twists),
                         [](const auto& tested) { return tested.param.name; });

void expect_optima_of_days(unsigned first_seed, unsigned count, unsigned most_customers) {
  Tally tally;
  for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
    const auto [problem, names] =
        testing::random_day_mix(seed, static_cast<int>(3 + seed % (most_customers - 2)));
    SCOPED_TRACE(names + std::to_string(seed));
    tally.add(Instance(problem), seed);
  }
  tally.expect_few_misses();
}

TEST(MixedDays, ReachTheEnumeratedOptimum) {
  expect_optima_of_days(100'000, 30, 4);
}

TEST(MixedDaysSlow, ReachTheEnumeratedOptimum) {
  expect_optima_of_days(1, 600, 5);
}

std::optional<Record> first_plan(const Instance& instance) {
  try {
    Record record =
        solve(instance, {.iterations = 50, .threads = 1, .without = {Lever::enumeration}});
    if (record.status == Status::feasible && !record.routes.empty()) return record;
  } catch (const InfeasibleError&) {
    // Some mixes have no plan.
  }
  return std::nullopt;
}

/// If nothing has happened, the rest of the day costs what it was to cost.
void expect_plan_to_hold(const Instance& day, const Record& plan, double now) {
  const auto [problem, start] = planned_again(day, now, {plan.routes});
  const Instance later(problem);
  EXPECT_EQ(violations(later, start.routes), std::vector<std::string>{});
  EXPECT_LE(later.true_cost(start.routes), plan.cost + 1e-5 + 1e-12 * plan.cost);
}

void expect_optima_at_noon(unsigned first_seed, unsigned count) {
  Tally tally;
  for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
    Random random(seed);
    auto [problem, names] = testing::random_day_mix(seed, 4);
    for (Vehicle& row : testing::rows_of(problem, random)) row.count = row.count.value_or(2);
    if (problem.balance) problem.balance->weight = problem.balance->weight.value_or(1);
    const Instance day(problem);
    const std::optional<Record> plan = first_plan(day);
    if (!plan) continue;
    const double now = testing::between(random, 10, 160);
    SCOPED_TRACE(names + std::to_string(seed) + " at " + std::to_string(now) +
                 ::testing::PrintToString(plan->routes));
    // Where pauses meet rides, the times alone do not tell which pauses a driver has had.
    if (has_best_timetables(day) || !problem.max_ride) expect_plan_to_hold(day, *plan, now);
    Routes driven = plan->routes;
    const int added = day.customers()[random.below(4)];
    for (Route& route : driven) {
      if (day.partner(added) < 0 && !problem.stops[added].after &&
          std::ranges::count(problem.stops, added, &Stop::after) == 0)
        std::erase(route, added);
    }
    if (seed % 2 == 0) problem.fleet[0].is_available = false;
    const Instance later(planned_again(Instance(problem), now, {driven}).problem);
    if (later.customers().size() <= 6) tally.add(later, seed);
  }
  tally.expect_few_misses();
}

TEST(PlanningAgain, ReachesTheEnumeratedOptimum) {
  expect_optima_at_noon(100'000, 30);
}

TEST(PlanningAgainSlow, ReachesTheEnumeratedOptimum) {
  expect_optima_at_noon(1, 500);
}

/// Where service takes no time, an order that may be split is as good as a stop for each unit.
void expect_splits_as_good_as_units(unsigned seed) {
  Random random(seed);
  Problem split = testing::problem_with_depots(seed, 3);
  split.rounding = Rounding::exact;
  split.capacity = {testing::between(random, 2, 4)};
  const std::array<double, 3> demands{3, 2, testing::between(random, 1, 2)};
  for (int stop = 1; stop <= 3; ++stop) {
    (seed % 4 == 1 && stop > 1 ? split.stops[stop].collect
                               : split.stops[stop].demand) = {demands[stop - 1]};
    if (!split.stops[stop].collect.empty()) split.stops[stop].demand = {0};
  }
  for (const auto add :
       {testing::add_costs, testing::add_depots, testing::add_skills, testing::add_tight_windows}) {
    if (testing::one_in(random, 3)) add(split, random);
  }
  if (seed % 8 == 0) split.vehicles = 3;
  if (seed % 16 == 2) std::tie(split.reload, split.vehicles) = std::pair(true, 1);
  Problem units = split;
  for (int stop = 1; stop <= 3; ++stop) {
    Stop unit = units.stops[stop];
    (unit.collect.empty() ? unit.demand : unit.collect) = {1};
    units.stops[stop] = unit;
    units.stops.insert(units.stops.end(), static_cast<std::size_t>(demands[stop - 1]) - 1, unit);
  }
  split.split = true;
  const std::optional<testing::Optimum> optimum = testing::enumerate_optimum(units);
  try {
    const Record record = solve(Instance(split), {.iterations = 3000, .threads = 1});
    ASSERT_EQ(record.status == Status::feasible, optimum.has_value());
    if (optimum) {
      EXPECT_NEAR(record.cost, optimum->cost, 1e-3)
          << ::testing::PrintToString(record.routes) << ::testing::PrintToString(optimum->plan);
    }
  } catch (const InfeasibleError& error) {
    EXPECT_FALSE(optimum.has_value()) << error.what();
  }
}

TEST(SplitOrders, CostWhatAStopForEachUnitWould) {
  for (unsigned seed = 3; seed <= 9; ++seed) {
    SCOPED_TRACE(seed);
    expect_splits_as_good_as_units(seed);
  }
}

TEST(SplitOrdersSlow, CostWhatAStopForEachUnitWould) {
  for (unsigned seed = 10; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    expect_splits_as_good_as_units(seed);
  }
}

/// solve() puts its plan to the checker, and throws if that finds a fault.
void expect_larger_mixes_planned(unsigned first_seed, unsigned count) {
  unsigned served = 0;
  for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
    auto [problem, names] = testing::random_day_mix(seed, 25);
    SCOPED_TRACE(names + std::to_string(seed));
    for (Vehicle& row : problem.fleet) row.max_reloads = std::abs(row.max_reloads.value_or(2));
    problem.split = seed % 2 == 0;
    problem.allow_unserved = true;
    const Instance day(problem);
    const Record plan = solve(day, {.iterations = 300, .threads = 1});
    ASSERT_EQ(plan.status, Status::feasible);
    served += plan.routes.empty() ? 0 : 1;
    const auto [later, start] = planned_again(day, 80, {plan.routes, plan.amounts});
    const Options resumed{
        .iterations = 100, .threads = 1, .initial = start.routes, .initial_amounts = start.amounts};
    EXPECT_EQ(solve(Instance(later), resumed).status, Status::feasible);
  }
  EXPECT_GT(served, count / 2);
}

TEST(LargerMixedDays, ArePlannedAndPlannedAgain) {
  expect_larger_mixes_planned(100'000, 10);
}

TEST(LargerMixedDaysSlow, ArePlannedAndPlannedAgain) {
  expect_larger_mixes_planned(1, 300);
}

}  // namespace
}  // namespace ruta
