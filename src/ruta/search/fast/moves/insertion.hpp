#pragma once

#include <span>

#include <vector>
#include "ruta/search/fast/moves/toolkit.hpp"

namespace ruta {

/// A place for a node, or for a shipment's two nodes.
struct Insertion {
  double value = any_distance;  ///< What it adds to the plan's, but for the node's reward.
  Place place;
  /// For a pickup: the delivery's leg, in the route as it is before the pickup goes in.
  Place delivery;
  int reload = 0;  ///< One that goes in beside the node, or 0.
  bool reloads_first = false;
  double bias = 0;  ///< The part of `value` that a guide added.

  [[nodiscard]] bool found() const { return place.route != no_route; }
};

void apply(Plan& plan, int node, const Insertion& insertion);
/// The same, for an insertion whose value was only an estimate.
void insert(Plan& plan, int node, const Insertion& insertion);

/// Knows of costs that the evaluator does not.
class InsertionGuide {
 public:
  virtual ~InsertionGuide() = default;
  /// What the insertion adds to those; never less than 0.
  virtual double bias(int node, const Insertion& insertion) = 0;
};

/// Overlooks some good places, so that greedy reinsertion does not always rebuild the same routes.
class Blinker {
 public:
  explicit Blinker(Random& random) : random_(random) {}

  /// About one in so many.
  void set_period(int period) {
    period_ = period;
    countdown_ = std::min(countdown_, 2 * period);
  }

  bool blinks() {
    if (--countdown_ > 0) return false;
    countdown_ = 1 + random_.below(2 * period_);
    return true;
  }

 private:
  Random& random_;
  int period_ = 100;
  int countdown_ = period_;
};

/// Finds the cheapest place, under every limit, for a node that is on no route; for a pickup, the
/// places of both ends. Distance comes first: a place reaches the limits only if its detour and
/// overload alone beat the best so far.
class PricedScan {
 public:
  /// Finds only what adds less than `bound`. Without a blinker nothing is overlooked.
  PricedScan(Plan& plan, int node, double bound, Blinker* blinker = nullptr);

  /// Passes over the legs at these two nodes.
  void shun(int one, int other) { shunned_ = {one, other}; }
  /// Adds its bias to each place that would otherwise be the best so far.
  void follow(InsertionGuide* guide) { guide_ = guide; }
  /// Also tries each place with a reload just before the node, and just after it.
  void try_reloads() { tries_reloads_ = network_.has_reloads(); }

  /// The legs on either side of these nodes, unless they are on `except`. Not for a pickup.
  void beside(std::span<const int> anchors, int except = no_route);
  /// Every leg of a route.
  void along(int route);
  /// A route of its own on this kind of vehicle, if the fleet allows.
  void alone(int kind);

  /// Where long routes must be walked, walks only the few places that are likeliest to be best.
  void shortlist_places();

  const Insertion& best() {
    if (!finalists_.empty()) judge_finalists();
    return best_;
  }

 private:
  /// What a route pays now, and what any insertion there is sure to add.
  struct Host {
    int kind = 0;
    double rate = 1;
    double charge = 0;
    double sunk = 0;
    double toll = 0;  ///< The added overload, and the fixed cost of a route not in use.
    double least = 0;
    double steepness = 1;      ///< The least that a unit of length adds, with its Slope.
    double unpunctuality = 0;  ///< Punctuality's price of it.
  };

  /// A leg, and the detours that a shipment's ends would make of it.
  struct ShipmentLeg {
    Place place;
    Cost pickup = 0;
    Cost delivery = 0;
    Cost both = 0;
    Cost least_later = no_limit;  ///< For the delivery, on any later leg.
  };

  /// A place that has not been walked.
  struct Finalist {
    Insertion insertion;    ///< With its likely value.
    double bare_value = 0;  ///< Without the route's charge.
    int kind = 0;
    std::vector<int> middle;
  };

  Host host(int route);
  void add_slopes(Host& host, int route) const;
  void price(const Host& host, Place place, Cost length);
  void price_with_reloads(const Host& host, Place place);
  template <class Visit>
  void for_likely_legs(int route, const Visit& visit);
  void price_shipments(const Host& host, int route);
  void price_deliveries(const Host& host, std::span<const ShipmentLeg> legs);
  void offer(const Insertion& insertion);
  double try_place(Insertion insertion, const Splice& splice);
  void add_finalist(Finalist finalist);
  void judge_finalists();
  [[nodiscard]] bool is_shunned(const Place& place) const;

  Plan& plan_;
  const Network& network_;
  int node_;
  int delivery_;  ///< 0 if the node is no pickup.
  Load demand_;
  Network::Row to_node_;
  Network::Row from_node_;
  Blinker* blinker_;
  bool has_slopes_;  ///< An insertion is dearer than its detour tells.
  InsertionGuide* guide_ = nullptr;
  std::array<int, 2> shunned_{-1, -1};
  bool tries_reloads_ = false;
  Insertion best_;  ///< While there are finalists, its value is that which a further one must beat.
  bool shortlists_ = false;
  std::vector<Finalist> finalists_;  ///< The likeliest first.
  double walked_value_ = 0;          ///< The true value of `best_`, while there are finalists.
};

}  // namespace ruta
