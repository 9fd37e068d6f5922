#pragma once

#include <vector>

#include "ruta/routing/graph.hpp"

namespace ruta::routing {

/// Scales a subgradient to the route's geometry.
///
/// A 1-tree leaves a distant cluster by one edge where a tour needs two. The bound only sees this
/// once all the cluster's multipliers have risen by about the width of the gap around it, which
/// plain steps take thousands of iterations to do. Here each single-linkage cluster, from one stop
/// upwards, moves as a whole by its summed subgradient times that width.
class Clusters {
 public:
  void find(const CostMatrix& distances);

  /// Multiplies by a positive definite matrix, so a direction of ascent stays one.
  void scale(const Eigen::VectorXd& subgradient, Eigen::VectorXd& scaled);

 private:
  /// Consecutive members of `joined_`.
  struct Cluster {
    int begin = 0;
    int end = 0;
    double moat = 0;
  };

  struct Joined {
    Cost distance = 0;  ///< To the nearest stop before it.
    int place = 0;
  };

  void join_nearest_first(const CostMatrix& distances);

  std::vector<Joined> joined_;
  std::vector<Cluster> clusters_;
  double least_moat_ = 1;  ///< Every node has this much, so that coincident ones can part.
  std::vector<double> sums_;
  std::vector<double> rises_;
};

}  // namespace ruta::routing
