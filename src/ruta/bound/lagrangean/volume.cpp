#include "ruta/bound/lagrangean/volume.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "ruta/bound/lagrangean/dual_function.hpp"

namespace ruta::bound {
namespace {

/// Each customer's share of a full load's trip there and back.
Eigen::VectorXd first_multipliers(const Relaxation& relaxation, const VehicleClass& vehicles) {
  Eigen::VectorXd multipliers = Eigen::VectorXd::Zero(relaxation.size());
  for (int node = 1; node < relaxation.size(); ++node) {
    const double trip = vehicles.arc(depot, node).cost + vehicles.arc(node, depot).cost;
    if (trip < unlimited)
      multipliers[node] = trip * static_cast<double>(relaxation.weight[node]) /
                          static_cast<double>(vehicles.capacity());
  }
  return multipliers;
}

Eigen::VectorXd joined(const Eigen::VectorXd& first, const Eigen::VectorXd& second) {
  Eigen::VectorXd both(first.size() + second.size());
  both.head(first.size()) = first;
  both.tail(second.size()) = second;
  return both;
}

/// Steps from the best point so far, along a running mean of the subgradients.
class Volume {
 public:
  Volume(DualFunction& function, Eigen::VectorXd start, Goal& goal)
      : function_(function), goal_(goal), centre_(std::move(start)) {
    prove();
    direction_ = function_.subgradient();
  }

  /// Turns the estimate at the best point into a bound.
  void prove() { goal_.raise(value_ = function_.bound(centre_)); }

  /// False once steps no longer help.
  bool step() {
    keep_cuts_priced(direction_, centre_, 0);
    const double length = direction_.squaredNorm();
    if (length < 1e-12 || value_ == -unlimited || pace_ < 1e-4) return false;
    const double way = std::max(goal_.best_cost() - value_, 1e-3 * goal_.best_cost());
    Eigen::VectorXd point = centre_ + pace_ * way / length * direction_;
    point.tail(cuts()) = point.tail(cuts()).cwiseMax(0);
    const double value = function_.estimate(point);
    Eigen::VectorXd slope = function_.subgradient();
    keep_cuts_priced(slope, point, -0.3);
    blend_flows();
    const double best_blend =
        direction_.dot(direction_ - slope) / std::max((slope - direction_).squaredNorm(), 1e-30);
    const double blend = std::clamp(best_blend, most_blend / 10, most_blend);
    if (value > value_) {
      if (direction_.dot(slope) >= 0) pace_ = std::min(2.0, 1.1 * pace_);
      centre_ = point;
      value_ = value;
      failures_ = 0;
    } else if (++failures_ % 10 == 0) {
      pace_ *= 0.66;
    }
    direction_ += blend * (slope - direction_);
    return true;
  }

  [[nodiscard]] double value() const { return value_; }

  /// Drops the cuts that have no multiplier, and adds some that the mean of the last steps' routes
  /// breaks.
  void renew_cuts(const Relaxation& relaxation) {
    std::vector<Eigen::Index> kept(relaxation.size());
    std::iota(kept.begin(), kept.end(), 0);
    Cuts renewed;
    for (Eigen::Index index = relaxation.size(); const auto& cut : function_.cuts().cuts()) {
      if (centre_[index++] == 0) continue;
      kept.push_back(index - 1);
      renewed.push_back(cut);
    }
    add_broken_cuts(relaxation, renewed);
    const Eigen::Index added = relaxation.size() + std::ssize(renewed) - std::ssize(kept);
    function_.cuts().assign(std::move(renewed));
    centre_ = joined(centre_(kept), Eigen::VectorXd::Zero(added));
    direction_ = joined(direction_(kept), function_.cuts().shortfalls(mean_flows_).tail(added));
    pace_ = std::max(pace_, 0.02);
  }

 private:
  [[nodiscard]] Eigen::Index cuts() const { return std::ssize(function_.cuts().cuts()); }

  /// A cut's multiplier cannot fall below 0, so a slope that way would only shorten the step.
  void keep_cuts_priced(Eigen::VectorXd& slope, const Eigen::VectorXd& point, double least) const {
    auto of_cuts = slope.tail(cuts());
    of_cuts = (point.tail(cuts()).array() > 0).select(of_cuts, of_cuts.cwiseMax(least));
  }

  void add_broken_cuts(const Relaxation& relaxation, Cuts& known) {
    for (auto& list : mean_flows_)
      std::erase_if(list, [](const auto& it) { return it.second < 0.003; });
    for (const auto& cut : capacity_cuts(relaxation, mean_flows_, 1 + relaxation.size() * 3 / 20)) {
      const auto is_same = [&](const auto& other) { return other->members == cut->members; };
      if (std::ranges::none_of(known, is_same)) known.push_back(cut);
    }
  }

  void blend_flows() {
    constexpr double blend = 0.06;
    mean_flows_.resize(function_.flows().size());
    for (int node = 1; node < std::ssize(mean_flows_); ++node) {
      for (auto& [other, flow] : mean_flows_[node]) flow *= 1 - blend;
      for (const auto& [other, flow] : function_.flows()[node])
        add_flow(mean_flows_, node, other, blend * flow);
    }
  }

  static constexpr double most_blend = 0.15;

  DualFunction& function_;
  Goal& goal_;
  Eigen::VectorXd centre_;
  Eigen::VectorXd direction_;
  Flows mean_flows_;
  double value_ = 0;
  double pace_ = 0.1;
  int failures_ = 0;
};

void climb(Volume& volume, const Relaxation& relaxation, const VolumeEffort& effort, Goal& goal) {
  constexpr std::int64_t steps_between_proofs = 100;
  constexpr std::int64_t steps_between_cuts = 20;
  constexpr double least_share_closed = 0.03;
  std::int64_t next_proof = 15;
  double proved = 0;
  for (std::int64_t step = 1; step <= effort.steps && volume.step(); ++step) {
    goal.poll();
    if (effort.takes_cuts && step >= 3 * steps_between_cuts && step % steps_between_cuts == 0)
      volume.renew_cuts(relaxation);
    if (step < next_proof) continue;
    volume.prove();
    const double gain = volume.value() - std::exchange(proved, volume.value());
    if (effort.yields && step > 2 * steps_between_proofs &&
        gain < least_share_closed * (goal.best_cost() - proved))
      return;
    next_proof += std::min(step, steps_between_proofs);
  }
}

}  // namespace

Multipliers raise_by_multipliers(const Relaxation& relaxation, const VehicleClass& vehicles,
                                 VolumeEffort effort, Goal& goal) {
  CoarseLoads loads(relaxation, vehicles.capacity(), effort.cells);
  // However coarse the loads, each stop of a route takes a cell.
  if (std::int64_t{loads.capacity} * relaxation.size() >
      std::max<std::int64_t>(4 * effort.cells, 2'000'000))
    return {};
  DualFunction function(relaxation, vehicles, std::move(loads), effort.takes_cuts, goal);
  Volume volume(function, first_multipliers(relaxation, vehicles), goal);
  climb(volume, relaxation, effort, goal);
  volume.prove();
  Multipliers found{.prices = function.row_prices(), .cuts = function.cuts().cuts()};
  if (found.prices.back() == unlimited) return {};
  for (int node = 1; node < relaxation.size(); ++node)
    found.paths.push_back(function.path_through(node));
  return found;
}

}  // namespace ruta::bound
