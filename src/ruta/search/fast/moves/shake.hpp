#pragma once

#include "ruta/search/fast/moves/descent.hpp"
#include "ruta/search/fast/moves/descent_screen.hpp"
#include "ruta/search/fast/moves/fleet_moves.hpp"
#include "ruta/search/fast/moves/trip_moves.hpp"

namespace ruta {

/// One random change of a plan: a ruin, and the rebuilding that follows.
class Shake {
 public:
  Shake(Toolkit& tools, Reinsertion& reinsertion, const Options& options);

  /// Multiplies the number of nodes that a ruin removes.
  void set_breadth(double breadth) { breadth_ = breadth; }
  /// Descends around these nodes. The plan must then be committed or undone.
  void settle(std::span<const int> nodes);
  /// Removes nodes around `seed`. With a guide they are only reinserted, since a descent would not
  /// heed it.
  void ruin(int seed, InsertionGuide* guide = nullptr);
  /// Puts them back. False, perhaps early, unless the plan's value rose by less than `allowance`.
  /// The plan must then be committed or undone.
  bool recreate(double allowance);
  /// Whether that put every node back.
  [[nodiscard]] bool is_whole() const { return is_whole_; }

 private:
  bool happens(double share) { return share > 0 && random_.unit() < share; }
  void descend(double allowance);
  bool rebuild(double allowance);
  [[nodiscard]] bool may_go_blind(int seed);
  void open(int seed, double split_share, double two_opt_share);
  bool force_swap(int node);
  void swap_shipments(int node, int other);
  void force_two_opt(int node);
  void split_at(int node);

  Toolkit& tools_;
  Plan& plan_;
  Random& random_;
  Reinsertion& reinsertion_;
  Descent descent_;
  std::array<DescentScreen, 2> screens_;  ///< The second is for changes of the fleet.
  FleetMoves fleet_moves_;
  TripMoves trip_moves_;
  bool uses_two_opt_;
  bool uses_swap_star_;
  double descending_share_;
  double breadth_ = 1;
  Load mendable_;
  /// By seed: how many more shakes there must heed the limits. Empty if all must.
  std::vector<int> heeded_shakes_;

  // The shake in hand.
  Ruin ruin_;
  Reinsertion::Reach reach_;
  int blind_seed_ = 0;  ///< Its seed if it ignores the limits until it is judged, else 0.
  bool descends_ = false;
  bool changes_fleet_ = false;
  bool is_whole_ = true;
  bool only_opens_ = false;
};

}  // namespace ruta
