#pragma once

#include <Eigen/Core>
#include <vector>

#include "ruta/bound/goal.hpp"
#include "ruta/bound/lagrangean/relaxed_cuts.hpp"
#include "ruta/bound/vehicle_class.hpp"

namespace ruta::bound {

/// Loads in a unit so coarse that a table of nodes by loads stays small. No route is lost by it.
struct CoarseLoads {
  CoarseLoads(const Relaxation& relaxation, Load fine_capacity, std::int64_t most_cells);

  std::vector<int> weight;  ///< By node; at least 1 for a customer.
  int capacity = 0;
};

/// For each node and load, the cheapest paths from the depot that never go straight back to the
/// node before (Christofides, Mingozzi and Toth 1981). Only listed arcs are used, so the costs are
/// lower bounds only once complete() finds nothing to add.
class QPaths {
 public:
  /// The cheapest way, and the cheapest from another node than that.
  struct Cell {
    double cost = unlimited;
    double other_cost = unlimited;
    int from = -1;
    int other_from = -1;

    void offer(double offered, int node);
    [[nodiscard]] double cost_not_from(int node) const { return from == node ? other_cost : cost; }
  };

  /// If not `is_outward`, paths lead to the depot.
  QPaths(const VehicleClass& vehicles, const CoarseLoads& loads, const RelaxedCuts& cuts,
         bool is_outward, Goal& goal);

  /// A path earns the prices of its nodes, and half that of its last.
  void solve(const Eigen::VectorXd& prices);
  /// Lists arcs that could make a path cheaper, and says whether there were any.
  bool complete(const Eigen::VectorXd& prices);

  [[nodiscard]] const Cell& at(int node, int load) const { return cells_[index(node, load)]; }
  /// Appends the path's nodes before `node`, backwards. It comes from `from`.
  void trace(int node, int load, int from, Path& path) const;

 private:
  struct Link {
    int from;
    double cost;
    double priced = 0;  ///< With its toll, less half the price of the node that it leaves.
  };

  [[nodiscard]] std::size_t index(int node, int load) const {
    return static_cast<std::size_t>(node) * (loads_.capacity + 1) + load;
  }
  [[nodiscard]] double cost(int from, int to) const {
    return (is_outward_ ? vehicles_.arc(from, to) : vehicles_.arc(to, from)).cost;
  }
  void list_nearest(int node);
  [[nodiscard]] std::vector<Link> missing_links(int node, const std::vector<double>& leaving,
                                                const std::vector<double>& leaving_blocks,
                                                const Eigen::VectorXd& prices) const;

  const VehicleClass& vehicles_;
  const CoarseLoads& loads_;
  const RelaxedCuts& cuts_;
  bool is_outward_;
  Goal& goal_;
  int size_;
  int blocks_;
  std::vector<std::vector<Link>> links_;  ///< By node, without the depot's.
  std::vector<double> from_depot_;
  std::vector<float> nearest_in_block_;  ///< By node, then block of nodes; rounded down.
  std::vector<Cell> cells_;
};

}  // namespace ruta::bound
