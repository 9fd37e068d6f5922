// A search that depends on the units of a problem, or on a limit that does not bind, collapses on
// some real day. These runs are counted, so that they repeat.

#include <gmock/gmock.h>

#include <cmath>

#include "ruta/problem/checker.hpp"
#include "ruta/search/random.hpp"
#include "ruta/search/solve.hpp"

namespace ruta {
namespace {

/// Shops in a few towns, some with opening hours; vans of two sizes with a paid lunch. Minutes.
Problem wholesalers_day(unsigned seed, int shops = 80) {
  Random random(seed);
  const auto within = [&](double radius) { return radius * (2 * random.unit() - 1); };
  std::vector<Point> towns(5);
  for (Point& town : towns) town = {within(20), within(20)};
  const std::array<Window, 4> hours{{{}, {420, 600}, {540, 720}, {600, 840}}};
  Problem day{.stops = {{.location = Point{}, .service = 15}}, .speed = 0.7};
  for (int shop = 0; shop < shops; ++shop) {
    const Point town = towns[random.below(5)];
    day.stops.push_back({.location = Point{town.x + within(1), town.y + within(1)},
                         .demand = {5.0 + random.below(40)},
                         .window = hours[random.below(4)],
                         .service = 4.0 + random.below(6)});
  }
  for (const double size : {1, 2}) {
    day.fleet.push_back({.count = 2 + shops / 20,
                         .capacity = {350 * size},
                         .shift = {360, 960},
                         .breaks = {{{30, {630, 750}}}},
                         .fixed_cost = 20 * size,
                         .cost_per_distance = 0.3 * size,
                         .cost_per_time = 0.3});
  }
  return day;
}

Record plan(const Problem& problem, std::int64_t shakes = 6000) {
  return solve(Instance(problem), {.iterations = shakes, .threads = 1});
}

/// The median of three seeds. In so short a run, about one seed in twenty is a tenth dearer.
double typical_cost(const Problem& problem) {
  std::array<double, 3> costs{};
  for (std::uint64_t seed = 0; double& cost : costs)
    cost = solve(Instance(problem), {.iterations = 6000, .seed = ++seed, .threads = 1}).cost;
  std::ranges::sort(costs);
  return costs[1];
}

void scale_costs(Problem& day, double factor) {
  for (Vehicle& van : day.fleet) {
    for (double* cost : {&van.fixed_cost, &van.cost_per_distance, &van.cost_per_time})
      *cost *= factor;
  }
}

void scale_loads(Problem& day, double factor) {
  for (Vehicle& van : day.fleet) van.capacity[0] *= factor;
  for (Stop& stop : day.stops) {
    for (double& load : stop.demand) load *= factor;
  }
}

void scale_times(Problem& day, double factor) {
  const auto scaled = [&](Window it) { return Window{it.opens * factor, it.closes * factor}; };
  day.speed /= factor;
  for (Stop& stop : day.stops) {
    stop.window = scaled(stop.window);
    stop.service *= factor;
  }
  for (Vehicle& van : day.fleet) {
    const Break lunch = van.breaks.value_or(std::vector<Break>(1)).front();
    van.breaks = {{{lunch.duration * factor, scaled(lunch.begins)}}};
    van.shift = scaled(van.shift);
    van.cost_per_time /= factor;
  }
}

class WorkingDaySlow : public ::testing::TestWithParam<unsigned> {
 protected:
  /// Seeds differ by a few percent in so short a run, and a collapse by tens.
  void expect_as_good(const Problem& changed, double cost_factor = 1) const {
    EXPECT_NEAR(typical_cost(changed) / cost_factor, usual, 0.06 * usual);
  }

  Problem day = wholesalers_day(GetParam());
  double usual = typical_cost(day);
};

TEST_P(WorkingDaySlow, IsPlannedNearlyAsWellAsWithManyMoreShakes) {
  const double longer = plan(day, 30'000).cost;
  EXPECT_LT(usual, 1.05 * longer);
  EXPECT_LT(plan(day, 600).cost, 1.15 * longer);
}

TEST_P(WorkingDaySlow, DoesNotDependOnItsUnits) {
  for (const double factor : {0.001, 60.0}) {
    for (const auto scale : {scale_costs, scale_loads, scale_times}) {
      Problem scaled = day;
      scale(scaled, factor);
      expect_as_good(scaled, scale == scale_costs ? factor : 1);
    }
  }
}

TEST_P(WorkingDaySlow, DoesNotDependOnLimitsThatDoNotBind) {
  day.allow_unserved = true;
  expect_as_good(day);
  for (Vehicle& van : day.fleet) {
    van.max_duration = van.max_driving_time = van.max_distance = 5000;
    van.max_stops = 500;
  }
  expect_as_good(day);
}

TEST_P(WorkingDaySlow, ChangesLittleForATinyWage) {
  for (Vehicle& van : day.fleet) van.cost_per_time = 0;
  usual = typical_cost(day);
  for (Vehicle& van : day.fleet) van.cost_per_time = 1e-6;
  expect_as_good(day);
}

TEST_P(WorkingDaySlow, IsAsShortWhereVehiclesCostAMillion) {
  day.fleet.resize(1);
  day.fleet[0].count = 40;
  const auto with_fixed_cost = [&](double fixed_cost) {
    day.fleet[0].fixed_cost = fixed_cost;
    const Record record = plan(day);
    const int routes = routes_in_use(record.routes);
    return std::pair(routes, record.cost - routes * fixed_cost);
  };
  const auto [routes, running_cost] = with_fixed_cost(100);
  const auto [dear_routes, dear_running_cost] = with_fixed_cost(1e6);
  EXPECT_LE(dear_routes, routes);
  EXPECT_LT(dear_running_cost, 1.06 * running_cost + 100 * (routes - dear_routes));
}

INSTANTIATE_TEST_SUITE_P(Seeds, WorkingDaySlow, ::testing::Values(1U, 2U, 3U));

TEST(OutOfTime, IsTheReasonForTheStopsThatWereNotReached) {
  Problem day = wholesalers_day(1, 2500);
  day.allow_unserved = true;
  const Instance instance(day);
  const auto long_ago = std::chrono::steady_clock::now() - std::chrono::seconds(10);
  const Record record = solve(instance, {.time_limit = 0, .started = long_ago, .threads = 1});
  ASSERT_EQ(record.status, Status::feasible);
  const std::vector<Unserved> left_out = unserved_in(instance, record);
  EXPECT_GT(left_out.size(), 2000);
  EXPECT_THAT(left_out, ::testing::Each(::testing::Field(&Unserved::reason, "time ran out")));
  EXPECT_THAT(record.notes, ::testing::ElementsAre(::testing::HasSubstr("still improving")));
}

TEST(OutOfTime, IsNotTheReasonWhereTheFleetIsFull) {
  Problem day = wholesalers_day(1);
  day.allow_unserved = true;
  day.vehicles = 1;
  const std::vector<Unserved> left_out = unserved_in(Instance(day), plan(day, 200));
  EXPECT_GT(left_out.size(), 20);
  EXPECT_THAT(left_out, ::testing::Each(::testing::Field(&Unserved::reason, "fleet full")));
}

}  // namespace
}  // namespace ruta
