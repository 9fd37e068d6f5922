#pragma once

#include <span>
#include <vector>

#include "ruta/search/fast/tail_exchange.hpp"
#include "ruta/search/fast/workbench.hpp"

namespace ruta {

/// The shake for any constraints, on the workbench's own plan.
class PlanShake {
 public:
  using PlanType = Plan;

  explicit PlanShake(Workbench& bench);

  Plan& plan() { return bench_.plan; }

  void set_price(double price) { price_ = price; }
  /// It has no descent, so the shakes alone mend a new child.
  static void settle(std::span<const int> /*nodes*/) {}
  /// Removes nodes around `seed`.
  void ruin(int seed);
  /// Puts them back. False, perhaps early, unless length + price * excess rose by less than
  /// `allowance`. The plan must then be committed or undone.
  bool recreate(double allowance);

 private:
  Workbench& bench_;
  TailExchange tails_;
  bool exchanges_tails_;
  double price_ = 0;
  double value_before_ = 0;
  std::vector<int> removed_;
};

}  // namespace ruta
