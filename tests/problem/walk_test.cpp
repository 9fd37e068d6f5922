#include <gtest/gtest.h>

#include <random>

#include "ruta/problem/checker.hpp"
#include "support/audit.hpp"
#include "support/minute_day.hpp"

namespace ruta {
namespace {

enum Part : unsigned { breaks = 1, rests = 2, rides = 4, traffic = 8 };

/// One route through four stops on a line, with lateness, wages and overtime at random.
class SmallDay {
 public:
  SmallDay(unsigned seed, unsigned parts) : random_(seed) {
    problem.stops.push_back({.location = Point{}, .window = {0, between(45, 70)}});
    problem.capacity = {9};
    for (int stop = 1; stop <= 4; ++stop) add_stop(stop);
    problem.fleet = {{.cost_per_distance = 0, .cost_per_time = between(0, 2)}};
    if (!one_in(3)) problem.late_cost = between(0, 4);
    if (one_in(3)) problem.max_late = between(1, 10);
    if (one_in(3)) problem.max_duration = between(22, 45);
    if (one_in(2))
      std::tie(problem.overtime_after, problem.overtime_cost) =
          std::pair{between(15, 35), between(0, 5)};
    if ((parts & breaks) != 0) problem.breaks = {{between(1, 5), some_window(10, 20, 8)}};
    if ((parts & rests) != 0)
      problem.rest = {between(3, 6), between(5, 14), one_in(2) ? 0 : between(1, 2)};
    if ((parts & rides) != 0) add_rides();
    if ((parts & traffic) != 0) add_traffic();
  }

  Problem problem;

 private:
  double between(unsigned least, unsigned most) {
    return static_cast<double>(least + random_() % (most - least + 1));
  }
  bool one_in(unsigned times) { return random_() % times == 0; }
  Window some_window(unsigned earliest, unsigned latest, unsigned widest) {
    const double opens = between(earliest, latest);
    return {opens, opens + between(0, widest)};
  }

  void add_stop(unsigned place) {
    const double x =
        problem.stops.back().location.value_or(Point{}).x + (place < 3 ? 1 : -1) * between(1, 6);
    Stop& stop = problem.stops.emplace_back(Stop{.location = Point{x}, .service = between(0, 3)});
    if (one_in(4)) return;
    stop.window = some_window(3 * place, 9 * place, 12);
    if (one_in(4))
      stop.more_windows = {{stop.window.closes + 3, stop.window.closes + between(3, 9)}};
    if (one_in(4)) stop.late_cost = between(0, 9);
    if (one_in(6)) stop.max_late = between(0, 5);
  }

  void add_rides() {
    const int inner = one_in(2) ? 3 : 4;
    problem.shipments = {{1, inner, {1}}, {2, 7 - inner, {1}}};
    problem.max_ride = between(10, 22);
  }

  void add_traffic() {
    problem.traffic = {{some_window(0, 10, 15), between(1, 6) / 2}};
    problem.traffic[0].period.closes += 1;
    if (one_in(2))
      problem.traffic.push_back({{between(26, 30), between(31, 45)}, between(3, 5) / 2});
    for (const double from : one_in(3) ? std::vector{0.0, between(5, 30)} : std::vector<double>{}) {
      std::vector<double>& times =
          problem.travel_times_from.emplace_back(TimedMatrix{from}).travel_times;
      std::generate_n(std::back_inserter(times), 25, [this] { return between(1, 6); });
    }
  }

  std::mt19937 random_;
};

const Routes in_order{{1, 2, 3, 4}};

double checked_cost(const Instance& instance) {
  if (!violations(instance, in_order).empty()) return unlimited;
  const double cost = instance.true_cost(in_order);
  EXPECT_NEAR(testing::audited_cost(instance, in_order), cost, 1e-6);
  return cost;
}

/// `grain` is what the oracle may lose by trying only some departures.
void expect_best_timetables(unsigned parts, unsigned days, double grain = 0) {
  unsigned feasible = 0;
  for (unsigned seed = 1; seed <= days; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = SmallDay(seed, parts).problem;
    const double least = testing::least_cost_of_hours(problem);
    const double cost = checked_cost(Instance(problem));
    feasible += least < unlimited ? 1 : 0;
    // One long wait could count as a rest and as the next one's first part, by driving a yard
    // between.
    EXPECT_TRUE(cost <= least + 1e-6 || (problem.rest && problem.rest->first_part > 0))
        << cost << " for " << least;
    if (grain == 0 || least < unlimited) {
      EXPECT_GE(cost + grain + 1e-6, least);
    }
  }
  EXPECT_GT(feasible, days / 4);
  EXPECT_LT(feasible, days);
}

TEST(Timetables, PriceLatenessAndOvertimeAtTheirLeast) {
  expect_best_timetables(0, 60);
}

TEST(TimetablesSlow, PriceLatenessAndOvertimeAtTheirLeast) {
  expect_best_timetables(0, 1500);
}

TEST(TimetablesSlow, PlaceBreaksBestWhereLatenessCosts) {
  expect_best_timetables(breaks, 1000);
}

TEST(TimetablesSlow, PlaceRestsBest) {
  expect_best_timetables(rests, 120);
}

TEST(TimetablesSlow, KeepRidesShortAtTheLeastCost) {
  expect_best_timetables(rides, 100);
}

TEST(TimetablesSlow, LeaveAtTheBestHourInTraffic) {
  expect_best_timetables(traffic, 500, 3);
}

TEST(Timetables, CanBeKeptInEveryCombination) {
  int feasible = 0;
  for (unsigned seed = 0; seed < 1600; ++seed) {
    SCOPED_TRACE(seed);
    feasible += checked_cost(Instance(SmallDay(seed, seed % 16).problem)) < unlimited ? 1 : 0;
  }
  EXPECT_GT(feasible, 400);
}

}  // namespace
}  // namespace ruta
