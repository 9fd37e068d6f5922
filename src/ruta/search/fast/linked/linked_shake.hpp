#pragma once

#include "ruta/search/fast/linked/descent.hpp"
#include "ruta/search/fast/linked/linked_ruin.hpp"
#include "ruta/search/fast/workbench.hpp"

namespace ruta {

/// The shake for problems whose only limit is one capacity. It has PlanShake's interface, and works
/// on a linked copy of the workbench's plan.
class LinkedShake {
 public:
  using PlanType = LinkedPlan;

  explicit LinkedShake(Workbench& bench);

  /// Whether capacity is the only constraint and the numbers fit the narrow tables.
  static bool applies(Workbench& bench);

  LinkedPlan& plan() { return plan_; }

  void set_price(double price) { tariff_.set_price(price); }
  /// Descends around these nodes, and commits.
  void settle(std::span<const int> nodes);
  void ruin(int seed);
  bool recreate(double allowance);

 private:
  using Place = LinkedPlan::Place;

  bool force_swap(int node);
  void force_crossing(int node);
  void split_at(int node);
  Place choose_place(int node);
  template <class Admits>
  Place cheapest_place(int node, Admits admits);
  [[nodiscard]] double rise() const {
    return tariff_.value(plan_.added_length(), plan_.added_excess());
  }

  const Network& network_;
  Random& random_;
  LinkedPlan plan_;
  Tariff tariff_;
  Descent descent_;
  Blinker blinker_;
  bool symmetric_;
  bool crosses_;
  Load most_mendable_;
  double descending_share_;
  double swap_share_;

  // The shake in hand.
  Ruin ruin_;
  int neighbours_scanned_ = 0;
  bool descends_ = false;
  bool shuns_old_neighbours_ = false;
};

}  // namespace ruta
