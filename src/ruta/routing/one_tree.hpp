#pragma once

#include <vector>

#include "ruta/routing/graph.hpp"

namespace ruta::routing {

/// For each node, the other ends of the edges worth looking at. Empty means every edge.
using Neighbours = std::vector<std::vector<int>>;

/// A minimum 1-tree under the weights c(i,j) - u(i) - u(j): a spanning tree of every node but the
/// depot, and the depot's two lightest edges. It solves the paper's equation 7.
class OneTree {
 public:
  /// False if the edges that are not forbidden hold no 1-tree.
  bool span(const Graph& graph, const CostVector& multipliers, const Neighbours& neighbours);

  /// L(u), in fixed point: no tour weighs less.
  [[nodiscard]] Cost value() const { return value_; }
  /// Two less each node's degree. All zero if the tree is a tour.
  [[nodiscard]] const Eigen::VectorXd& subgradient() const { return subgradient_; }

  /// Calls visit(a, b) for each edge.
  template <class Visit>
  void for_each_edge(Visit visit) const {
    for (const Link& link : links_) {
      visit(link.node, link.parent);
    }
    visit(closing_.node, 0);
  }

  /// The first `places` nodes as a walk meets them that goes round the tree's cycle from the depot
  /// and explores each side branch on its way.
  void walk(int places, std::vector<int>& order);

  /// For each edge, a weight that no tour with that edge is below. Takes the arguments of span().
  void edge_bounds(const Graph& graph, const CostVector& multipliers, CostMatrix& bounds) const;

 private:
  /// The edge by which a node joins the tree, or best could.
  struct Link {
    Cost weight = 0;
    int node = 0;
    int parent = 0;
  };

  void link_depot(const Graph& graph, const CostVector& multipliers);
  void span_all_edges(const Graph& graph, const CostVector& multipliers);
  void span_listed_edges(const Graph& graph, const CostVector& multipliers,
                         const Neighbours& neighbours);
  bool evaluate(const CostVector& multipliers);

  std::vector<Link> links_;  ///< Parents before their children; the first is to the depot.
  Link closing_;             ///< The depot's second edge.
  Cost value_ = 0;
  Eigen::VectorXd subgradient_;

  std::vector<Link> frontier_;
  std::vector<int> slot_;
  std::vector<int> parent_;
  std::vector<int> next_;
};

}  // namespace ruta::routing
