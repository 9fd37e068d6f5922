#pragma once

#include <array>
#include <optional>

#include "ruta/search/fast/moves/reinsertion.hpp"

namespace ruta {

/// Serves one order that may be split, and of which nothing is served. It goes whole to its
/// cheapest place, unless the room that is left on a few routes takes it for less.
class Sharing {
 public:
  Sharing(Toolkit& tools, Reinsertion& reinsertion, int order, std::span<const int> anchors,
          Reinsertion::Reach reach)
      : tools_(tools),
        plan_(tools.plan),
        network_(tools.network),
        reinsertion_(reinsertion),
        order_(order),
        anchors_(anchors),
        reach_(reach),
        left_(network_.part(order).units),
        node_(order) {}

  /// Returns what that adds to the plan's value, but for the reward. If it would be `bound` or
  /// more, nothing is served.
  std::optional<double> place(double bound);

 private:
  /// A place, and how many units fit there.
  struct Offer {
    Insertion insertion;
    Load units = 0;
  };

  static constexpr int most_offers = 12;
  static constexpr int most_routes = 32;

  bool step(double bound);
  bool top_up(const Offer& whole);
  Offer cheapest_for(Load units, double bound);
  void set_units(Load units);
  void list_offers(double bound);
  void look_at(int route, double bound);
  void add_offer(const Offer& offer);
  [[nodiscard]] Load room_at(const Place& place) const;
  void cover(int first, Load needed, double value, unsigned chosen, int nodes);
  void take_cover();
  [[nodiscard]] int free_nodes() const;
  void take(const Insertion& insertion, Load units);

  Toolkit& tools_;
  Plan& plan_;
  const Network& network_;
  Reinsertion& reinsertion_;
  int order_;
  std::span<const int> anchors_;
  Reinsertion::Reach reach_;
  Load left_;
  int node_;  ///< The next of the order's nodes; 0 after the last.
  double added_ = 0;

  std::array<Offer, most_offers> offers_;  ///< The cheapest first.
  int offer_count_ = 0;
  std::array<int, most_routes> seen_routes_;
  int seen_count_ = 0;
  double overload_price_ = prohibitive;  ///< Of a unit.
  double best_value_ = 0;
  unsigned best_cover_ = 0;  ///< A bit for each offer.
};

}  // namespace ruta
