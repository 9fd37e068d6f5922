#pragma once

#include <span>
#include <vector>

#include "ruta/search/fast/linked/crossing.hpp"
#include "ruta/search/fast/linked/swap_star.hpp"
#include "ruta/search/options.hpp"

namespace ruta {

/// A granular descent by relocation, SWAP* and crossings. It looks only at the nodes whose legs
/// have changed, and only at moves that put one next to a near neighbour.
class Descent {
 public:
  Descent(LinkedPlan& plan, const Tariff& tariff, const Options& options);

  /// Improves around these nodes and those edited since the last commit(), until no move there
  /// gains or the plan is back where it was.
  void run(std::span<const int> nodes = {});

 private:
  struct PricedCrossing {
    double value = 0;
    Crossing crossing;
  };

  bool improve(int node);
  PricedCrossing best_crossing(int node);
  Transfer best_transfer(int node, double below);
  void wake(int node);
  void wake_around(int node);

  LinkedPlan& plan_;
  const Tariff& tariff_;
  bool symmetric_;
  bool crosses_;
  bool swaps_;
  std::vector<int> queue_;  ///< A ring.
  std::vector<int> is_asleep_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
};

}  // namespace ruta
