#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ruta/search/fast/limits/limits.hpp"
#include "ruta/search/fast/plan/journal.hpp"

namespace ruta {

/// The route of the depot, and of the nodes that are on none. Real routes count from 1.
inline constexpr int no_route = 0;

/// A leg of a route. `before` and `after` are 0 at its ends.
struct Place {
  int route = no_route;
  int before = 0;
  int after = 0;
};

/// The solution under the search's hands, as doubly linked lists. Moving a node, and undoing that,
/// takes constant time. Length and overload are kept up with each edit; the other limits are
/// measured when a route that has changed is next asked about.
class Plan {
 public:
  static constexpr std::int64_t out_of_reach = std::int64_t{1} << 61;

  struct Link {
    int before = 0;
    int after = 0;
    int route = no_route;
    std::int32_t arriving = 0;  ///< The length of the leg from `before`.
    std::int32_t leaving = 0;
  };

  struct alignas(64) Vehicle {
    Load load = 0;
    Load room = 0;  ///< What it can still take.
    /// `out_of_reach` for no_route, so that a scan passes over its nodes with no test; else 0.
    std::int64_t toll = 0;
    std::uint64_t version = 0;
    int first = 0;
    int last = 0;
  };

  /// A route up to and including one node.
  struct Head {
    Load load = 0;
    int stops = 0;
    std::uint64_t version = 0;
  };

  class Lift;

  explicit Plan(const Network& network);

  /// Replaces everything, with nothing to undo. routes[k] becomes route k + 1.
  void assign(const Routes& routes, int fleet);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Link& operator[](std::int64_t node) const { return links_[node]; }
  [[nodiscard]] const Vehicle& vehicle(int route) const { return vehicles_[route]; }
  [[nodiscard]] Load demand(int node) const { return demands_[node]; }
  [[nodiscard]] Place leg_before(std::int64_t node) const {
    return {links_[node].route, links_[node].before, static_cast<int>(node)};
  }
  [[nodiscard]] Place leg_after(std::int64_t node) const {
    return {links_[node].route, static_cast<int>(node), links_[node].after};
  }
  /// Walks the node's route if that has changed since it was last asked about.
  const Head& head(int node) {
    if (heads_[node].version != version(links_[node].route)) walk(links_[node].route);
    return heads_[node];
  }

  /// Routes are slots, and some are empty.
  [[nodiscard]] int slots() const { return static_cast<int>(vehicles_.size()); }
  /// Makes sure of this many slots for real routes.
  void reserve(int routes);
  int empty_route();
  [[nodiscard]] Route nodes(int route) const;
  /// Those in use.
  [[nodiscard]] Routes routes() const;
  /// Equal versions mean equal routes.
  [[nodiscard]] std::uint64_t version(int route) const { return vehicles_[route].version; }
  [[nodiscard]] int used() const { return sums_.used; }
  [[nodiscard]] Cost length() const { return sums_.length; }
  /// The most routes that may be in use.
  [[nodiscard]] int fleet() const { return fleet_; }
  void set_fleet(int fleet) { fleet_ = fleet; }

  // Limits and their prices. A penalty is the priced excess over limits other than the overload.

  [[nodiscard]] const Prices& prices() const { return prices_; }
  void set_prices(const Prices& prices) { prices_ = prices; }
  [[nodiscard]] bool is_limited() const { return is_limited_; }
  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] Load overload_of(Load load) const { return positive_part(load - capacity_); }
  [[nodiscard]] Load overload(int route) const { return overload_of(vehicles_[route].load); }
  [[nodiscard]] double priced(Cost length, Load overload) const {
    return static_cast<double>(length) + prices_[Limit::overload] * static_cast<double>(overload);
  }
  /// Also brings the route's summaries and heads up to date.
  [[gnu::always_inline]] double penalty(int route) {
    if (!is_limited_) return 0;
    refresh(route);
    return breaches_[route].any ? penalty_of(breaches_[route].excess, prices_) : 0;
  }
  /// Of both, which may be one.
  double penalty(int one, int other) { return penalty(one) + (one == other ? 0 : penalty(other)); }
  /// Of a route made from ones whose summaries are up to date; see Limits::penalty().
  [[nodiscard, gnu::always_inline]] double penalty(const Splice& splice, double enough) const {
    return limits_.penalty(splice, prices_, enough);
  }
  /// Length, priced overload and penalties.
  double value();
  /// A bit for each Limit that is broken.
  unsigned broken_limits() {
    return (sums_.overload > 0 ? 1U : 0U) | (is_limited_ ? broken_other_limits() : 0U);
  }
  bool is_feasible() { return broken_limits() == 0; }

  // Edits.

  /// Takes out up to `count` nodes from `first` on, as far as the route goes, and appends them to
  /// `removed`. Returns the gap.
  Place remove(int first, int count, std::vector<int>& removed);
  Place remove(int node);
  void insert(int node, Place place);
  /// Puts these nodes on an unused vehicle, and returns its route.
  int add_route(std::span<const int> nodes);
  /// Turns round the stretch from `first` to `last`. Distances must be symmetric.
  void reverse(int first, int last);
  /// Cuts two routes at these legs, and gives each the other's tail.
  void exchange_tails(Place a, Place b);

  // Since the last commit().

  [[nodiscard]] std::span<const int> touched() const { return edited_routes_.entries(); }
  [[nodiscard]] std::span<const int> edited_nodes() const { return edited_nodes_.entries(); }
  [[nodiscard]] const Link& former(int node) const { return saved_links_[node]; }
  [[nodiscard]] const Vehicle& former_vehicle(int route) const { return saved_vehicles_[route]; }
  [[nodiscard]] int former_used() const { return saved_.used; }
  /// By how much value() has grown.
  double rise() {
    const double rise = priced(sums_.length - saved_.length, sums_.overload - saved_.overload);
    return is_limited_ ? rise + added_penalty() : rise;
  }
  /// Whether the totals are the same, which nearly always means that the routes are.
  bool seems_unchanged() { return sums_ == saved_ && (!is_limited_ || added_penalty() == 0); }

  void commit();
  void undo();

 private:
  struct Sums {
    Cost length = 0;
    Load overload = 0;
    int used = 0;

    bool operator==(const Sums&) const = default;
  };

  /// A route's excess when it was last measured.
  struct Breach {
    Excess excess{};
    bool any = false;
  };

  void join(int route, int from, int to);
  void add_load(int route, Load change);
  Place close_gap(Place gap, Load load);
  Load hand_over(int first, int route);
  void set_route(int node, int route);
  void tell_companions(int node);
  std::span<const int> walk(int route);
  [[nodiscard]] bool is_consistent(int route) const;

  [[gnu::always_inline]] void refresh(int route) {
    if (measured_[route] != version(route)) measure(route);
  }
  void measure(int route);
  void refresh_touched();
  double added_penalty();
  unsigned broken_other_limits();

  const Network& network_;
  Load capacity_;
  Limits limits_;
  bool is_limited_;
  bool has_companions_;
  Prices prices_ = prohibitive_prices();
  int fleet_ = 0;
  std::vector<Load> demands_;
  std::vector<Link> links_;
  std::vector<Link> saved_links_;
  std::vector<Vehicle> vehicles_;
  std::vector<Vehicle> saved_vehicles_;
  std::vector<Head> heads_;
  Sums sums_;
  Sums saved_;
  Journal edited_nodes_;
  Journal edited_routes_;
  std::uint64_t versions_ = 0;

  std::vector<std::uint64_t> measured_;  ///< By route: the version that its summaries are of.
  std::vector<Breach> breaches_;
  std::vector<Breach> saved_breaches_;
  Excess excess_{};
  Excess saved_excess_{};
  std::vector<int> walk_;
};

/// Holds a node out of its route while moves are priced, at a fraction of the cost of removing and
/// inserting it. Only the links and the room show it; the plan must not be edited meanwhile.
class Plan::Lift {
 public:
  [[gnu::always_inline]] Lift(Plan& plan, int node)
      : plan_(plan), node_(node), link_(plan[node]), penalty_(plan.penalty(link_.route)) {
    const std::int32_t gap = plan.network_.distance(link_.before, link_.after);
    saving_ = Cost{link_.arriving} + link_.leaving - gap;
    link_up(link_.before, link_.after, gap);
    show(no_route, plan.demand(node));
  }
  [[gnu::always_inline]] ~Lift() {
    link_up(link_.before, node_, link_.arriving);
    link_up(node_, link_.after, link_.leaving);
    show(link_.route, 0);
  }
  Lift(const Lift&) = delete;
  Lift& operator=(const Lift&) = delete;

  [[nodiscard]] int node() const { return node_; }
  [[nodiscard]] Place gap() const { return {link_.route, link_.before, link_.after}; }
  /// How much shorter the route is without the node.
  [[nodiscard]] Cost saving() const { return saving_; }
  /// Of the route with the node.
  [[nodiscard]] double penalty() const { return penalty_; }

 private:
  void link_up(int from, int to, std::int32_t distance) {
    plan_.links_[from].after = to;
    plan_.links_[from].leaving = distance;
    plan_.links_[to].before = from;
    plan_.links_[to].arriving = distance;
  }

  void show(int route, Load freed) {
    plan_.links_[node_].route = route;
    Vehicle& vehicle = plan_.vehicles_[link_.route];
    vehicle.room = positive_part(plan_.capacity_ - vehicle.load + freed);
  }

  Plan& plan_;
  int node_;
  Link link_;
  double penalty_;
  Cost saving_ = 0;
};

}  // namespace ruta
