#pragma once

#include <Eigen/Core>

#include "ruta/problem/instance.hpp"

namespace ruta::routing {

using CostMatrix = Eigen::Matrix<Cost, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using CostVector = Eigen::Matrix<Cost, Eigen::Dynamic, 1>;

/// A symmetric travelling salesman problem that has the same tours, at the same costs, as one
/// route's distances. Node i is place i, and place 0 is the depot. A place whose ways in and out
/// differ gets a second node for arriving, tied to the first by a required edge.
///
/// Weights and multipliers are fixed-point numbers. A bound is therefore an exact sum, and rounding
/// can make it weaker but never wrong.
class Graph {
 public:
  /// Added to the weight of a forbidden edge and taken from that of a required one, so that a
  /// minimum spanning tree obeys both without a test.
  static constexpr Cost shift = Cost{1} << 61;

  // These hold for weights with or without multipliers.
  static bool is_forbidden(Cost weight) { return weight >= shift / 2; }
  static bool is_required(Cost weight) { return weight <= -shift / 2; }
  static bool is_free(Cost weight) { return !is_forbidden(weight) && !is_required(weight); }

  /// Takes the distances between four places or more.
  void assign(const CostMatrix& distances);

  [[nodiscard]] int nodes() const { return static_cast<int>(weights_.rows()); }
  [[nodiscard]] int places() const { return places_; }
  [[nodiscard]] int arrival(int place) const { return place < split_ ? places_ + place : place; }
  /// Whether each stop is one node, whose multiplier then means the same in other routes.
  [[nodiscard]] bool stops_are_nodes() const { return split_ <= 1; }

  [[nodiscard]] Cost weight(int a, int b) const { return weights_(a, b); }
  void add_weight(int a, int b, Cost amount) { weights_(b, a) = weights_(a, b) += amount; }

  /// Fixed-point units in one unit of cost.
  [[nodiscard]] Cost unit() const { return Cost{1} << precision_; }
  /// The least whole cost that is not below a fixed-point value.
  [[nodiscard]] Cost ceiling(Cost value) const { return (value + unit() - 1) >> precision_; }
  /// Multipliers of at most this size overflow no sum, and hide no edge's state.
  [[nodiscard]] Cost multiplier_limit() const { return shift / 2 / nodes(); }
  /// All zero, but for a lone arrival node, which this makes a leaf from the first tree on.
  void first_multipliers(CostVector& multipliers) const;

 private:
  CostMatrix weights_;
  int places_ = 0;
  int split_ = 0;  ///< The places below this have two nodes: none, the depot, or all.
  int precision_ = 0;
  Cost heaviest_ = 0;
};

}  // namespace ruta::routing
