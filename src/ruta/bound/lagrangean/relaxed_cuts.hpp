#pragma once

#include <Eigen/Core>
#include <vector>

#include "ruta/bound/master/cuts.hpp"

namespace ruta::bound {

/// Capacity cuts that are priced rather than kept (relax and cut; Lucena 2005). A route earns a
/// cut's multiplier at each member, and gives it back on each arc between two members.
class RelaxedCuts {
 public:
  explicit RelaxedCuts(int nodes) : priced_(nodes) {}

  [[nodiscard]] const Cuts& cuts() const { return cuts_; }
  void assign(Cuts cuts) { cuts_ = std::move(cuts); }

  /// Takes one multiplier for each cut, and adds them to the nodes' prices. Returns what the cuts'
  /// limits are worth at those.
  double price(const Eigen::VectorXd& multipliers, Eigen::VectorXd& prices);
  /// What the arc gives back, either way.
  [[nodiscard]] double toll(int from, int to) const;
  /// By how much these flows fall short of each cut.
  [[nodiscard]] Eigen::VectorXd shortfalls(const Flows& flows) const;

 private:
  Cuts cuts_;
  std::vector<std::vector<std::pair<const Cut*, double>>> priced_;  ///< By member.
};

}  // namespace ruta::bound
