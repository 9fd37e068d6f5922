#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "ruta/bound/lagrangean/q_paths.hpp"
#include "ruta/bound/lagrangean/relaxed_cuts.hpp"

namespace ruta::bound {

/// L(u) and a subgradient. There is a multiplier for each node, and then one for each cut. That of
/// node 0 is a charge on each route, for the fleet's size.
///
/// Each customer pays its multiplier, and its load times the least reduced cost per unit of load of
/// any route through it. No route then costs less than its customers pay.
class DualFunction {
 public:
  DualFunction(const Relaxation& relaxation, const VehicleClass& vehicles, CoarseLoads loads,
               bool tracks_flows, Goal& goal);

  /// Over the listed arcs alone, so it may be above the optimum.
  double estimate(const Eigen::VectorXd& multipliers);
  /// Over all arcs.
  double bound(const Eigen::VectorXd& multipliers);

  RelaxedCuts& cuts() { return cuts_; }

  // At the last multipliers:
  [[nodiscard]] const Eigen::VectorXd& subgradient() const { return subgradient_; }
  [[nodiscard]] const Flows& flows() const { return flows_; }
  [[nodiscard]] const std::vector<double>& row_prices() const { return row_prices_; }
  [[nodiscard]] Path path_through(int node) const;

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
  void set_prices(const Eigen::VectorXd& multipliers);
  Through best_at(int node, double rate, double charge);
  Through best_through(int node, double charge);
  double evaluate(const Eigen::VectorXd& multipliers);
  void count_visits(int node);

  const Relaxation& relaxation_;
  CoarseLoads loads_;
  bool tracks_flows_;
  RelaxedCuts cuts_;
  QPaths outward_;
  std::optional<QPaths> homeward_;
  std::vector<Through> throughs_;
  std::vector<Prefix> prefixes_;
  Eigen::VectorXd prices_;  ///< By node, with its cuts'.
  double worth_of_cuts_ = 0;
  std::vector<double> row_prices_;
  Eigen::VectorXd subgradient_;
  Flows flows_;
};

}  // namespace ruta::bound
