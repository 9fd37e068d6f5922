#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ruta/search/fast/linked/journal.hpp"
#include "ruta/search/fast/network.hpp"

namespace ruta {

/// The number if it is positive, else 0. Written with std::max it may become a branch, which the
/// search's data would mispredict half the time.
constexpr std::int64_t positive_part(std::int64_t value) {
  return value & ~(value >> 63);
}

/// A solution whose only limit is one capacity, as doubly linked lists. Moving a node, and undoing
/// that, takes constant time however long its trip is. The network must be tabulated.
class LinkedPlan {
 public:
  /// The trip of the depot, and of the nodes that are on none. Real trips count from 1.
  static constexpr int nowhere = 0;
  static constexpr std::int64_t out_of_reach = std::int64_t{1} << 61;

  /// A node's place. `before` and `after` are 0 at the ends of a trip.
  struct Link {
    std::int16_t before = 0;
    std::int16_t after = 0;
    std::int32_t trip = nowhere;
    std::int32_t arriving = 0;  ///< The length of the leg from `before`.
    std::int32_t leaving = 0;
  };

  struct Vehicle {
    Load load = 0;
    Load room = 0;  ///< What it can still take.
    /// `out_of_reach` for nowhere, so that a scan passes over its nodes with no test; else 0.
    std::int64_t toll = 0;
    std::uint64_t version = 0;
    int first = 0;
    int last = 0;
  };

  /// A trip up to and including one node.
  struct Head {
    Load load = 0;
    int stops = 0;
    std::uint64_t version = 0;
  };

  /// A leg of a trip.
  struct Place {
    int trip = nowhere;
    int before = 0;
    int after = 0;
  };

  class Lift;

  LinkedPlan(const Network& network, const Routes& routes, int fleet);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Link& operator[](std::int64_t node) const { return links_[node]; }
  [[nodiscard]] const Vehicle& vehicle(int trip) const { return vehicles_[trip]; }
  [[nodiscard]] Load demand(int node) const { return demands_[node]; }
  /// Walks the node's trip if that has changed since it was last asked about.
  const Head& head(int node) {
    if (heads_[node].version != version(links_[node].trip)) measure(links_[node].trip);
    return heads_[node];
  }

  /// Trips are slots, and some are empty.
  [[nodiscard]] int slots() const { return static_cast<int>(vehicles_.size()); }
  int empty_trip();
  [[nodiscard]] Route nodes(int trip) const;
  /// Equal versions mean equal trips.
  [[nodiscard]] std::uint64_t version(int trip) const { return vehicles_[trip].version; }
  [[nodiscard]] Load excess(int trip) const { return overload(vehicles_[trip].load); }
  [[nodiscard]] Load overload(Load load) const { return positive_part(load - capacity_); }

  [[nodiscard]] int used() const { return totals_.used; }
  [[nodiscard]] Cost length() const { return totals_.length; }
  [[nodiscard]] Load excess() const { return totals_.excess; }
  /// The most trips that may be in use.
  [[nodiscard]] int fleet() const { return fleet_; }
  void set_fleet(int fleet) { fleet_ = fleet; }

  /// Takes out up to `count` nodes from `first` on, as far as the trip goes, and appends them to
  /// `removed`. Returns the gap.
  Place remove(int first, int count, std::vector<int>& removed);
  void remove(int node);
  void insert(int node, Place place);
  /// Turns round the stretch from `first` to `last`. Distances must be symmetric.
  void reverse(int first, int last);
  /// Cuts two trips at these legs, and gives each the other's tail.
  void exchange_tails(Place a, Place b);

  // Since the last commit().

  [[nodiscard]] std::span<const int> touched() const { return edited_trips_.entries(); }
  [[nodiscard]] std::span<const int> edited_nodes() const { return edited_nodes_.entries(); }
  [[nodiscard]] const Link& former(int node) const { return saved_links_[node]; }
  [[nodiscard]] Cost added_length() const { return totals_.length - saved_totals_.length; }
  [[nodiscard]] Load added_excess() const { return totals_.excess - saved_totals_.excess; }
  /// Whether the totals are the same, which nearly always means that the routes are.
  [[nodiscard]] bool seems_unchanged() const { return totals_ == saved_totals_; }

  void commit();
  void undo();

 private:
  struct Totals {
    Cost length = 0;
    Load excess = 0;
    int used = 0;

    bool operator==(const Totals&) const = default;
  };

  void join(int trip, int from, int to);
  void add_load(int trip, Load change);
  Place close_gap(Place gap, Load load);
  int add_slot();
  Load hand_over(int first, int trip);
  void measure(int trip);
  [[nodiscard]] bool is_consistent(int trip) const;

  const Network& network_;
  Load capacity_;
  int fleet_;
  std::vector<Load> demands_;
  std::vector<Link> links_;
  std::vector<Link> saved_links_;
  std::vector<Vehicle> vehicles_;
  std::vector<Vehicle> saved_vehicles_;
  std::vector<Head> heads_;
  Totals totals_;
  Totals saved_totals_;
  Journal edited_nodes_;
  Journal edited_trips_;
  std::uint64_t versions_ = 0;
};

/// Holds a node out of its trip while moves are priced, at a fraction of the cost of removing and
/// inserting it. Only the links and the room show it; the plan must not be edited meanwhile.
class LinkedPlan::Lift {
 public:
  Lift(LinkedPlan& plan, int node) : plan_(plan), node_(node), link_(plan[node]) {
    const std::int32_t gap = plan.network_.tabulated(link_.before, link_.after);
    saving_ = Cost{link_.arriving} + link_.leaving - gap;
    link_up(link_.before, link_.after, gap);
    show(nowhere, plan.demand(node));
  }
  ~Lift() {
    link_up(link_.before, node_, link_.arriving);
    link_up(node_, link_.after, link_.leaving);
    show(link_.trip, 0);
  }
  Lift(const Lift&) = delete;
  Lift(Lift&&) = delete;
  Lift& operator=(const Lift&) = delete;
  Lift& operator=(Lift&&) = delete;

  [[nodiscard]] int node() const { return node_; }
  [[nodiscard]] Place gap() const { return {link_.trip, link_.before, link_.after}; }
  /// How much shorter the trip is without the node.
  [[nodiscard]] Cost saving() const { return saving_; }

 private:
  void link_up(int from, int to, std::int32_t distance) {
    plan_.links_[from].after = static_cast<std::int16_t>(to);
    plan_.links_[from].leaving = distance;
    plan_.links_[to].before = static_cast<std::int16_t>(from);
    plan_.links_[to].arriving = distance;
  }

  void show(int trip, Load freed) {
    plan_.links_[node_].trip = trip;
    Vehicle& vehicle = plan_.vehicles_[link_.trip];
    vehicle.room = positive_part(plan_.capacity_ - vehicle.load + freed);
  }

  LinkedPlan& plan_;
  int node_;
  Link link_;
  Cost saving_ = 0;
};

}  // namespace ruta
