#pragma once

#include <vector>

#include "ruta/search/fast/moves/insertion.hpp"
#include "ruta/search/fast/moves/string_removal.hpp"

namespace ruta {

/// Puts removed nodes back, each where it is cheapest.
class Reinsertion {
 public:
  /// Where to look.
  struct Reach {
    int neighbours = 0;           ///< Beside so many of the nearest, and beside the ruin's anchors.
    bool shuns_old_legs = false;  ///< If possible, not beside the nodes that it was taken from.
    bool thorough = false;        ///< On every route, if nothing near is good.
  };

  static const Reach everywhere;

  explicit Reinsertion(Toolkit& tools);

  /// Places every node, in a random order. Gives up, with false, once the plan's rise is sure to
  /// reach `allowance`.
  bool place_all(Ruin& ruin, Reach reach, double allowance);
  /// Places those that fit at a finite cost, and leaves the others in the ruin.
  void place_what_fits(Ruin& ruin);

  /// Only places that add less than `bound`.
  Insertion cheapest(int node, std::span<const int> anchors, Reach reach, double bound);

 private:
  Insertion cheapest_screened(int node, std::span<const int> anchors, Reach reach);
  template <class Admits>
  Insertion screen(int node, std::span<const int> anchors, Reach reach, Admits admits);
  Insertion cheapest_priced(int node, std::span<const int> anchors, Reach reach, double bound);
  void scan_routes_of(std::span<const int> nodes, PricedScan& scan);
  [[nodiscard]] bool is_delivery(int node) const {
    return network_[node].partner != 0 && !network_[node].is_pickup;
  }

  Toolkit& tools_;
  Plan& plan_;
  const Network& network_;
  Blinker blinker_;
  Journal scanned_;  ///< Routes.
};

inline constexpr Reinsertion::Reach Reinsertion::everywhere{.neighbours = 20, .thorough = true};

}  // namespace ruta
