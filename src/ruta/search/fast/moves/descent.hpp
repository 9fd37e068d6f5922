#pragma once

#include <span>
#include <vector>

#include "ruta/search/fast/moves/reinsertion.hpp"
#include "ruta/search/fast/moves/swap_star.hpp"
#include "ruta/search/fast/moves/two_opt.hpp"
#include "ruta/search/options.hpp"

namespace ruta {

/// A granular descent by relocation, SWAP*, 2-opt and 2-opt*, and by dropping what is not needed.
/// It looks only at the nodes whose legs have changed, and only at moves that put one next to a
/// near neighbour.
class Descent {
 public:
  Descent(Toolkit& tools, Reinsertion& reinsertion, const Options& options);

  /// Improves around these nodes and those edited since the last commit(), until no move there
  /// gains or the plan is back where it was.
  void run(std::span<const int> nodes = {});

 private:
  struct PricedTwoOpt {
    double value = 0;
    TwoOpt move;
  };

  bool improve(int node);
  PricedTwoOpt best_two_opt(int node);
  void price_two_opts(int node, int other, PricedTwoOpt& best);
  Transfer best_transfer(int node, double below);
  void price_relocations(const Plan::Lift& lifted, std::span<const int> near, Transfer& best);
  [[nodiscard]] double gain_of(const Plan::Lift& lifted) const;
  Transfer best_shift(int reload);
  bool drop(int node);
  bool relocate_shipment(int pickup);
  void wake(int node);
  void wake_around(int node);

  Toolkit& tools_;
  Plan& plan_;
  Reinsertion& reinsertion_;
  bool uses_two_opt_;
  bool uses_swap_star_;
  std::vector<int> queue_;  ///< A ring.
  std::vector<int> is_asleep_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
};

}  // namespace ruta
