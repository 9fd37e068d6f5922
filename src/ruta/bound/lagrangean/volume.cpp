#include "ruta/bound/lagrangean/volume.hpp"

#include <algorithm>
#include <optional>

#include "ruta/bound/lagrangean/q_paths.hpp"

namespace ruta::bound {
namespace {

/// L(u) and a subgradient. The multiplier of node 0 is a charge on each route, for the fleet's
/// size.
///
/// Each customer pays its multiplier, and its load times the least reduced cost per unit of load of
/// any route through it. No route then costs less than its customers pay.
class Lagrangean {
 public:
  Lagrangean(const Relaxation& relaxation, const VehicleClass& vehicles, CoarseLoads loads,
             Goal& goal)
      : relaxation_(relaxation),
        loads_(std::move(loads)),
        outward_(vehicles, loads_, true, goal),
        throughs_(relaxation.size()),
        prefixes_(loads_.capacity + 1) {
    if (!vehicles.is_symmetric()) homeward_.emplace(vehicles, loads_, false, goal);
  }

  /// Over the listed arcs alone, so it may be above the optimum.
  double estimate(const Eigen::VectorXd& multipliers) {
    outward_.solve(multipliers);
    if (homeward_) homeward_->solve(multipliers);
    return evaluate(multipliers);
  }

  /// Over all arcs.
  double bound(const Eigen::VectorXd& multipliers) {
    for (QPaths* paths : {&outward_, homeward_ ? &*homeward_ : nullptr}) {
      for (bool more = paths != nullptr; more; more = paths->complete(multipliers))
        paths->solve(multipliers);
    }
    return evaluate(multipliers);
  }

  [[nodiscard]] const Eigen::VectorXd& subgradient() const { return subgradient_; }
  [[nodiscard]] const std::vector<double>& row_prices() const { return row_prices_; }

  [[nodiscard]] Path path_through(int node) const {
    const Through& through = throughs_[node];
    Path path;
    if (through.ratio == unlimited) return path;
    outward_.trace(node, through.outward, through.from, path);
    std::ranges::reverse(path);
    path.push_back(node);
    homeward().trace(node, through.homeward, through.to, path);
    return path;
  }

 private:
  /// Two halves of a route, by their loads and their nodes beside the one that they share.
  struct Through {
    double ratio = unlimited;
    int outward = 0;
    int homeward = 0;
    int from = depot;
    int to = depot;
  };

  /// The best homeward halves up to some load, with two different next nodes.
  struct Prefix {
    QPaths::Cell cell;
    int load = 0;
    int other_load = 0;

    void offer(double cost, int node, int its_load) {
      if (cost >= cell.other_cost) return;
      if (cost < cell.cost) {
        if (node != cell.from) other_load = load;
        load = its_load;
      } else if (node != cell.from) {
        other_load = its_load;
      }
      cell.offer(cost, node);
    }
  };

  [[nodiscard]] const QPaths& homeward() const { return homeward_ ? *homeward_ : outward_; }

  /// The route that gains most if each unit of load earns `rate`, with its own ratio.
  Through best_at(int node, double rate, double charge) {
    const int own = loads_.weight[node];
    Prefix best;
    for (int load = own; load <= loads_.capacity; ++load) {
      const QPaths::Cell& cell = homeward().at(node, load);
      best.offer(cell.cost - rate * load, cell.from, load);
      best.offer(cell.other_cost - rate * load, cell.other_from, load);
      prefixes_[load] = best;
    }
    Through through;
    double least = unlimited;
    const auto join = [&](double cost, int from, int load) {
      const Prefix& rest = prefixes_[loads_.capacity + own - load];
      const bool turns_back = from == rest.cell.from && from != depot;
      const double value =
          cost - rate * load + (turns_back ? rest.cell.other_cost : rest.cell.cost);
      if (value >= least) return;
      least = value;
      through = {0, load, turns_back ? rest.other_load : rest.load, from,
                 turns_back ? rest.cell.other_from : rest.cell.from};
    };
    for (int load = own; load <= loads_.capacity; ++load) {
      const QPaths::Cell& cell = outward_.at(node, load);
      join(cell.cost, cell.from, load);
      join(cell.other_cost, cell.other_from, load);
    }
    if (least == unlimited) return {};
    const int halves = through.outward + through.homeward;
    through.ratio = (least + rate * halves + charge) / (halves - own);
    return through;
  }

  /// Dinkelbach's method: the least ratio is the rate at which no route gains.
  Through best_through(int node, double charge) {
    const double last = throughs_[node].ratio;
    Through best = best_at(node, last == unlimited ? 0 : last, charge);
    while (best.ratio < unlimited) {
      const Through next = best_at(node, best.ratio, charge);
      const bool is_same = next.outward + next.homeward == best.outward + best.homeward;
      if (next.ratio >= best.ratio) break;
      best = next;
      if (is_same) break;
    }
    return best;
  }

  double evaluate(const Eigen::VectorXd& multipliers) {
    const double charge = multipliers[depot];
    SafeSum value;
    value.add(relaxation_.prizes);
    value.add(-charge * (charge > 0 ? relaxation_.most_routes : relaxation_.fewest_routes));
    value.allow_for(multipliers.lpNorm<1>());
    subgradient_.setZero(relaxation_.size());
    row_prices_.clear();
    for (const Relaxation::Row& row : relaxation_.rows) {
      std::pair cheapest(row.is_required ? unlimited : 0, depot);
      for (const int node : row.nodes) {
        throughs_[node] = best_through(node, charge);
        const double price = multipliers[node] + loads_.weight[node] * throughs_[node].ratio;
        cheapest = std::min(cheapest, {price - relaxation_.prize(node), node});
      }
      row_prices_.push_back(cheapest.first);
      if (cheapest.first == unlimited) return -unlimited;  // The listed arcs give it no route.
      value.add(cheapest.first);
      if (cheapest.second != depot) count_visits(cheapest.second);
    }
    const double routes = subgradient_[depot];
    const double wanted =
        charge == 0 ? std::clamp<double>(routes, relaxation_.fewest_routes, relaxation_.most_routes)
                    : (charge > 0 ? relaxation_.most_routes : relaxation_.fewest_routes);
    // The charge bears on every route, so it takes shorter steps.
    subgradient_[depot] = (routes - wanted) / std::max(1.0, std::sqrt(routes));
    return value.at_least();
  }

  void count_visits(int node) {
    const Through& through = throughs_[node];
    const int own = loads_.weight[node];
    const double share = static_cast<double>(own) / (through.outward + through.homeward - own);
    subgradient_[node] += 1 - share;
    subgradient_[depot] += share;
    scratch_.clear();
    outward_.trace(node, through.outward, through.from, scratch_);
    homeward().trace(node, through.homeward, through.to, scratch_);
    for (const int visited : scratch_) subgradient_[visited] -= share;
  }

  const Relaxation& relaxation_;
  CoarseLoads loads_;
  QPaths outward_;
  std::optional<QPaths> homeward_;
  std::vector<Through> throughs_;
  std::vector<Prefix> prefixes_;
  std::vector<double> row_prices_;
  Eigen::VectorXd subgradient_;
  Path scratch_;
};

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

/// Steps from the best point so far, along a running mean of the subgradients.
class Volume {
 public:
  Volume(Lagrangean& function, Eigen::VectorXd start, Goal& goal)
      : function_(function), goal_(goal), centre_(std::move(start)) {
    prove();
    direction_ = function_.subgradient();
  }

  /// Turns the estimate at the best point into a bound.
  void prove() { goal_.raise(value_ = function_.bound(centre_)); }

  /// False once steps no longer help.
  bool step() {
    const double length = direction_.squaredNorm();
    if (length < 1e-12 || value_ == -unlimited || pace_ < 1e-4) return false;
    const double way = std::max(goal_.best_cost() - value_, 1e-3 * goal_.best_cost());
    const Eigen::VectorXd point = centre_ + pace_ * way / length * direction_;
    const double value = function_.estimate(point);
    const Eigen::VectorXd& slope = function_.subgradient();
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

 private:
  static constexpr double most_blend = 0.15;

  Lagrangean& function_;
  Goal& goal_;
  Eigen::VectorXd centre_;
  Eigen::VectorXd direction_;
  double value_ = 0;
  double pace_ = 0.1;
  int failures_ = 0;
};

}  // namespace

Multipliers raise_by_multipliers(const Relaxation& relaxation, const VehicleClass& vehicles,
                                 VolumeEffort effort, Goal& goal) {
  CoarseLoads loads(relaxation, vehicles.capacity(), effort.cells);
  // However coarse the loads, each stop of a route takes a cell.
  if (std::int64_t{loads.capacity} * relaxation.size() >
      std::max<std::int64_t>(4 * effort.cells, 2'000'000))
    return {};
  Lagrangean function(relaxation, vehicles, std::move(loads), goal);
  Volume volume(function, first_multipliers(relaxation, vehicles), goal);
  std::int64_t next_proof = 15;
  for (std::int64_t step = 1; step <= effort.steps && volume.step(); ++step) {
    goal.poll();
    if (step < next_proof) continue;
    volume.prove();
    next_proof += std::min<std::int64_t>(step, 100);
  }
  volume.prove();
  Multipliers found{.prices = function.row_prices()};
  if (found.prices.back() == unlimited) return {};
  for (int node = 1; node < relaxation.size(); ++node)
    found.paths.push_back(function.path_through(node));
  return found;
}

}  // namespace ruta::bound
