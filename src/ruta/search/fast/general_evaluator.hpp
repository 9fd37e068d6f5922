#pragma once

#include <array>
#include <vector>

#include "ruta/search/fast/insertion.hpp"

namespace ruta {

/// Prices trips under every limit that a route can break by itself. Loads and length may be
/// exceeded at a price. Windows, precedence, the limit on stops and the loads along a route with
/// shipments may not, and each position is tested against them in constant time.
class GeneralEvaluator {
 public:
  static constexpr int nearby_nodes = 20;

  GeneralEvaluator(const Network& network, const Plan& plan, Blinker& blinker);

  Load excess(int trip);
  /// Removing a node can break a window where a detour is quicker than the direct leg.
  bool keeps_hard_limits(int trip);
  /// Whether one trip's head can be followed by another's tail.
  bool joins_in_time(Cut head, Cut tail);
  /// Replaces `best` if this trip has a cheaper place for the node; for a pickup, for both ends.
  void consider(int node, int trip, double price, Insertion& best);

 private:
  using Loads = std::array<Load, most_load_dimensions>;

  /// The slack in time around one leg.
  struct Slack {
    Time earliest_start = 0;
    Time latest_end = no_limit;
  };

  /// What is known of a trip, worked out again when its version changes.
  struct Summary {
    std::uint64_t version = ~std::uint64_t{0};
    bool on_time = true;
    Time service = 0;
    Loads demand{};
    std::vector<Slack> slack;    ///< By leg.
    std::vector<Load> on_board;  ///< By leg, then dimension; only with shipments.
  };

  const Summary& summary(int trip);
  void summarise_loads(const Trip& trip, Summary& summary) const;
  void summarise_times(const Trip& trip, Summary& summary) const;

  [[nodiscard]] Load load_excess(const Loads& demand) const;
  [[nodiscard]] Load length_excess(Cost length, Time service) const;
  [[nodiscard]] bool has_room(const Summary& summary, int leg, const Loads& extra) const;
  [[nodiscard]] Time travel(int from, int to, Cost distance) const;
  /// When a vehicle that arrives then can leave; no_limit if it is too late.
  [[nodiscard]] Time departure(int node, Time arrival) const;

  /// Both give the least detour below `bound` as the cost, or find nothing.
  Insertion place_stop(int node, int trip, double bound);
  Insertion place_shipment(int pickup, int trip, double bound);
  void place_delivery(int pickup, int trip, int pickup_position, Insertion& best);

  const Network& network_;
  const Plan& plan_;
  Blinker& blinker_;
  int dimensions_;
  bool timed_;
  bool time_is_distance_;
  bool has_shipments_;
  bool length_includes_service_;
  int max_stops_;
  Cost max_length_;
  double length_weight_;
  Loads capacity_{};
  std::array<double, most_load_dimensions> load_weight_{};
  std::vector<Loads> demand_;
  std::vector<Loads> shipped_;
  std::vector<Summary> summaries_;
};

}  // namespace ruta
