#include "support/audit.hpp"

#include <gtest/gtest.h>

#include <map>

#include "ruta/problem/checker.hpp"
#include "support/minute_day.hpp"

namespace ruta::testing {
namespace {

constexpr double slack = 1e-6;

class RouteAudit {
 public:
  RouteAudit(const Instance& instance, const Route& route, int vehicle)
      : instance_(instance),
        problem_(instance.problem()),
        vehicle_(vehicle),
        kind_(instance.fleet()[vehicle]),
        visits_(itinerary(instance, route, vehicle)),
        is_past_(kind_.underway.has_value()) {
    for (std::size_t index = 0; index < visits_.size(); ++index) {
      if (index > 0) drive(visits_[index - 1], visits_[index]);
      if (instance.is_customer(visits_[index].stop)) serve(visits_[index]);
      if (std::ranges::count(*kind_.terms.reloads_at, visits_[index].stop) > 0) is_loaded_ = false;
    }
    EXPECT_FALSE(is_loaded_ && kind_.terms.return_empty == true) << "it does not return empty";
    const double duration = route_totals(instance, route, vehicle).duration;
    EXPECT_GE(duration + slack, visits_.back().departure - visits_.front().begins);
    const double regular = std::min(duration, kind_.terms.overtime_after.value_or(unlimited));
    cost += kind_.terms.fixed_cost + kind_.terms.cost_per_distance * measures[1] +
            kind_.terms.cost_per_time * regular +
            kind_.terms.overtime_cost.value_or(0) * (duration - regular);
    measures[0] = duration;
  }

  double cost = 0;
  std::array<double, 4> measures{};  ///< In the order of Balance::Measure.

 private:
  void drive(const Visit& from, const Visit& to) {
    const Leg leg = instance_.true_leg(instance_.fleet().kind_of(vehicle_), from.stop, to.stop);
    measures[1] += leg.distance;
    if (is_past_ || leg.time == 0 || to.arrival > 1e6) return;
    Problem traffic{.stops = problem_.stops, .traffic = problem_.traffic};
    if (!kind_.terms.speed &&
        !(kind_.terms.profile && !problem_.profiles[*kind_.terms.profile].travel_times.empty()))
      traffic.travel_times_from = problem_.travel_times_from;
    double share = 0;
    double clock = from.departure;
    const auto drive_until = [&](double until) {
      share += share_driven(traffic, from.stop, to.stop, leg.time / instance_.least_congestion(),
                            {clock, until});
      unrested_ += std::max(0.0, until - clock);
      EXPECT_LE(unrested_, kind_.terms.rest.value_or(RestRule{}).after_driving + slack)
          << "it owes a rest";
    };
    for (const auto [begins, ends] : to.breaks) {
      if (begins >= to.arrival - slack) break;
      drive_until(begins);
      stand(ends - begins);
      clock = ends;
    }
    drive_until(to.arrival);
    stand(to.begins - to.arrival);
    EXPECT_GE(share, 1 - slack) << "it cannot be at " << to.stop << " so soon";
  }

  void stand(double time) {
    const RestRule rule = kind_.terms.rest.value_or(RestRule{});
    const bool is_rested = time + slack >= rule.duration - (has_first_part_ ? rule.first_part : 0);
    has_first_part_ =
        !is_rested && (has_first_part_ || (rule.first_part > 0 && time + slack >= rule.first_part));
    if (is_rested) unrested_ = 0;
  }

  void serve(const Visit& visit) {
    const Stop& stop = problem_.stops[visit.stop];
    const std::optional<double> rate = stop.late_cost ? stop.late_cost : problem_.late_cost;
    const double late = std::max(0.0, visit.begins - last_closing(stop));
    cost += late * rate.value_or(0);
    const std::string& usual = stop.usual_vehicle;
    if (!usual.empty() && usual != instance_.fleet().id(vehicle_) &&
        usual != instance_.fleet().row_id(vehicle_))
      cost += problem_.change_cost;
    measures[2] += 1;
    measures[3] += stop.demand[0] + (stop.collect.empty() ? 0 : stop.collect[0]) +
                   std::max(0.0, instance_.true_shipped(visit.stop, 0));
    is_loaded_ = is_loaded_ || !stop.collect.empty();
    left_[visit.stop] = visit.departure;
    if (instance_.is_done(visit.stop)) return;
    is_past_ = false;
    EXPECT_GE(visit.begins + slack,
              std::max({visit.arrival, stop.window.opens, problem_.now.value_or(0)}));
    EXPECT_LE(late,
              stop.max_late.value_or(problem_.max_late.value_or(rate ? unlimited : 0)) + slack);
    EXPECT_TRUE(!stop.after || left_.contains(*stop.after)) << visit.stop << " comes too soon";
    const int pickup = instance_.partner(visit.stop);
    if (pickup < 0 || instance_.is_pickup(visit.stop)) return;
    EXPECT_LE(
        visit.begins - left_.at(pickup),
        problem_.stops[pickup].max_ride.value_or(problem_.max_ride.value_or(unlimited)) + slack);
  }

  const Instance& instance_;
  const Problem& problem_;
  int vehicle_;
  const Fleet::Kind& kind_;
  std::vector<Visit> visits_;
  bool is_past_;  ///< Those times are facts.
  std::map<int, double> left_;
  double unrested_ = 0;
  bool has_first_part_ = is_past_;  ///< It may have had one.
  bool is_loaded_ = false;
};

}  // namespace

double audited_cost(const Instance& instance, const Routes& routes) {
  const Problem& problem = instance.problem();
  double cost = 0;
  double largest = 0;
  for (const int stop : instance.customers()) cost += problem.stops[stop].prize;
  for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
    if (routes[vehicle].empty()) continue;
    const RouteAudit audit(instance, routes[vehicle], vehicle);
    cost += audit.cost;
    for (const int stop : routes[vehicle]) cost -= problem.stops[stop].prize;
    if (problem.balance)
      largest =
          std::max(largest, audit.measures.at(static_cast<std::size_t>(problem.balance->measure)));
  }
  return cost + instance.balance_weight() * largest;
}

}  // namespace ruta::testing
