#include "ruta/search/fast/strategy/penalty_control.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ruta/evaluation/network/time_unit.hpp"
#include "ruta/search/fast/parameters.hpp"

namespace ruta {
namespace {

/// Distance for each of the user's units of time.
double pace_of(const Instance& instance, const VehicleRoutes& routes) {
  const DistanceUnit unit(instance);
  double length = 0;
  double time = 0;
  for (const VehicleRoute& route : routes) {
    for (int here = instance.depot(); const int stop : route) {
      length += unit.distance(here, stop);
      time += instance.true_leg(route.kind, std::exchange(here, stop), stop).time;
    }
  }
  if (length > 0 && time > 0 && time < unlimited) return length / time;
  return instance.problem().speed * instance.cost_scale() / static_cast<double>(unit.unit());
}

}  // namespace

PenaltyControl::PenaltyControl(const Instance& instance, const VehicleRoutes& routes, double leg)
    : leg_(leg) {
  const auto capacity =
      static_cast<double>(std::max<Load>(1, LoadUnit(instance).largest_capacity()));
  weights_.fill(3 * leg);
  weights_[Limit::overload] = tuning::legs_per_full_load * leg / capacity;
  weights_[Limit::cargo] = tuning::legs_per_full_load * leg / 1e6;
  weights_[Limit::length] = 1;
  weights_[Limit::side] /= side_units_per_stop;
  weights_[Limit::barred] = 300 * leg;  // A barred leg is no near miss, and seldom a way to one.
  weights_[Limit::time_warp] =
      2 * pace_of(instance, routes) / TimeUnit(instance, features_of(instance), 0).scale();
  for (int limit = 0; limit < limit_count; ++limit) {
    // A limit that has not bound for a while must not be free when it does.
    steering_[limit].least = weights_[limit] * (limit == 0 ? 1e-4 : 1e-2);
    steering_[limit].most = weights_[limit] * 1e12;
    steering_[limit].first = weights_[limit];
  }
  aim_at(0.5);
}

PenaltyWeights PenaltyControl::walls() const {
  PenaltyWeights walls;
  for (int limit = 0; limit < limit_count; ++limit) walls[limit] = 1e4 * steering_[limit].first;
  return walls;
}

void PenaltyControl::aim_at(double feasible_share) {
  for (Steering& steering : steering_) steering.feasible_share = feasible_share;
  steering_[Limit::barred].feasible_share = 0.99;
}

void PenaltyControl::scale(Limit limit, double factor) {
  weights_[limit] *= factor;
  steering_[limit].streak = 0;
}

void PenaltyControl::adjust(Limit limit, double factor) {
  weights_[limit] =
      std::clamp(weights_[limit] * factor, steering_[limit].least, steering_[limit].most);
}

void PenaltyControl::outbid(const Plan& plan) {
  const Network& network = plan.network();
  double fixed = 0;
  double wage = 0;
  for (int route = 1; route < plan.slots(); ++route) {
    if (!plan.is_used(route)) continue;
    fixed += network.kind(plan.kind(route)).fixed / network.size();
    wage = std::max(wage, network.wage(plan.kind(route)));
  }
  const double legs = std::max(network.greatest_bonus() / leg_,
                               1 + std::min(fixed / leg_, tuning::most_for_vehicles));
  if (legs <= outbid_ * (1 + 1e-9) && wage <= wage_) return;
  // A minute of lateness may save a minute of paid waiting.
  weights_[Limit::time_warp] += std::max(0.0, wage - wage_);
  wage_ = std::max(wage, wage_);
  const double factor = std::max(1.0, legs / outbid_);
  for (int limit = 0; limit < limit_count; ++limit) {
    weights_[limit] *= factor;
    steering_[limit].most *= factor;
    steering_[limit].first *= factor;
  }
  outbid_ *= factor;
}

void PenaltyControl::relent(double factor) {
  for (int limit = 0; limit < limit_count; ++limit) {
    const double first = steering_[limit].first;
    if ((ever_broken_ >> limit & 1) != 0 || weights_[limit] <= first) continue;
    const double lowered = std::max(first, weights_[limit] / factor);
    steering_[limit].haste = std::max(1.0, steering_[limit].haste * lowered / weights_[limit]);
    weights_[limit] = lowered;
  }
  ever_broken_ = 0;
}

void PenaltyControl::escalate(unsigned broken, double factor, bool lasts) {
  for (int limit = 0; limit < limit_count; ++limit) {
    if ((broken >> limit & 1) == 0) continue;
    const double raised = std::min(weights_[limit] * factor, steering_[limit].most);
    if (!lasts) steering_[limit].haste *= raised / weights_[limit];
    weights_[limit] = raised;
  }
}

void PenaltyControl::forget_haste() {
  for (int limit = 0; limit < limit_count; ++limit)
    weights_[limit] /= std::exchange(steering_[limit].haste, 1);
}

void PenaltyControl::steer() {
  for (int limit = 0; limit < limit_count; ++limit) {
    Steering& it = steering_[limit];
    // The longer the share stays off target on one side, the larger the steps.
    const int direction = period - times_broken_[limit] < it.feasible_share * period ? 1 : -1;
    it.streak = direction * it.streak > 0 ? it.streak + direction : direction;
    const double least_step = limit == 0 ? 0.003 : 0.01;
    const double step =
        it.first_step + least_step * (1 + 0.02 * std::min(std::abs(it.streak), 500));
    // The first weight is only a guess, so steps are large until they have crossed the right one.
    it.first_step *= it.streak == direction ? 0.6 : 0.99;
    const double weight =
        direction > 0 ? weights_[limit] * (1 + step) : weights_[limit] / (1 + step);
    weights_[limit] = std::clamp(weight, it.least, it.most);
  }
  times_broken_ = {};
  observed_ = 0;
}

}  // namespace ruta
