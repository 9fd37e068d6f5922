#pragma once

#include <vector>

#include "ruta/search/fast/moves/insertion.hpp"
#include "ruta/search/fast/moves/string_removal.hpp"

namespace ruta {

/// Puts removed nodes back, each where it is cheapest. Of a group it takes the cheapest member, and
/// it leaves out an optional node that is not worth its reward. Reloads come in with customers.
class Reinsertion {
 public:
  /// Where to look, and how.
  struct Reach {
    int neighbours = 0;           ///< Beside so many of the nearest, and beside the ruin's anchors.
    bool shuns_old_legs = false;  ///< If possible, not beside the nodes that it was taken from.
    bool thorough = false;        ///< Along whole routes, if nothing near is good.
    bool serves_all = false;      ///< Optional nodes too, which may pay only together.
    bool erratic = false;         ///< Overlooks many places, not one in a hundred.
    bool hasty = false;           ///< Along a few routes at most, for a first plan in little time.
    bool tops_up = false;         ///< The farthest first, and split orders fill the room near them.
    InsertionGuide* guide = nullptr;
  };

  static const Reach everywhere;
  static const Reach in_haste;

  explicit Reinsertion(Toolkit& tools);

  /// Places every node, in a random order. Gives up, with false, once the plan's rise is sure to
  /// reach `allowance`.
  bool place_all(Ruin& ruin, Reach reach, double allowance);
  /// Places those that fit at a finite cost, and leaves in the ruin the others that must be served.
  void place_what_fits(Ruin& ruin, Reach reach);

  /// Only places that add less than `bound`.
  Insertion cheapest(int node, std::span<const int> anchors, Reach reach, double bound);

 private:
  void put_in_order(Ruin& ruin, Reach reach);
  /// Places the node or an alternative, if that adds less than `bound` to the plan's value.
  bool choose(int node, std::span<const int> anchors, Reach reach, double bound);
  Insertion cheapest_screened(int node, std::span<const int> anchors, Reach reach);
  template <class Admits>
  Insertion screen(int node, std::span<const int> anchors, Reach reach, Admits admits);
  Insertion cheapest_priced(int node, std::span<const int> anchors, Reach reach, double bound);
  void scan_vehicles(int node, PricedScan& scan);
  void scan_kind(int kind, PricedScan& scan);
  void scan_any_route(PricedScan& scan);
  void scan_latest_routes(PricedScan& scan);
  void scan_further(int node, PricedScan& scan);
  void scan_between_trips(PricedScan& scan);
  void scan_routes_of(std::span<const int> nodes, PricedScan& scan);
  void scan_route(int route, PricedScan& scan);
  /// A delivery goes in with its pickup, and a group needs one member.
  [[nodiscard]] bool needs_place(int node) const {
    return !plan_.is_limited() ||
           (network_.is_customer(node) && !network_.is_delivery(node) && !plan_.is_covered(node));
  }

  Toolkit& tools_;
  Plan& plan_;
  const Network& network_;
  Blinker blinker_;
  Journal scanned_;                     ///< Routes.
  std::array<int, 3> latest_routes_{};  ///< That place_what_fits() has added to.
};

inline constexpr Reinsertion::Reach Reinsertion::everywhere{.neighbours = 20, .thorough = true};
inline constexpr Reinsertion::Reach Reinsertion::in_haste{.hasty = true};

}  // namespace ruta
