#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "ruta/evaluation/evaluator.hpp"
#include "ruta/evaluation/rank.hpp"
#include "ruta/search/fast/plan/journal.hpp"

namespace ruta {

/// The route of the depot, and of the nodes that are on none. Real routes count from 1.
inline constexpr int no_route = 0;

/// A leg of a route. At its ends, `before` and `after` are its kind's depot node.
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
    Load capacity = 0;
    int kind = 0;
    int first = 0;  ///< The depot node, if the route is not used.
    int last = 0;
    int grade = 1;  ///< How many times its overload counts.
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
  void assign(const VehicleRoutes& routes, int fleet);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Link& operator[](std::int64_t node) const { return links_[node]; }
  [[nodiscard]] const Vehicle& vehicle(int route) const { return vehicles_[route]; }
  [[nodiscard]] bool is_depot(int node) const { return node < depots_; }
  [[nodiscard]] int kind(int route) const { return vehicles_[route].kind; }
  /// What a unit of distance costs on the route.
  [[nodiscard]] double rate(int route) const { return network_.kind(kind(route)).rate; }
  [[nodiscard]] Load demand(int node) const { return demands_[node]; }
  [[nodiscard]] Place leg_before(std::int64_t node) const {
    return {links_[node].route, links_[node].before, static_cast<int>(node)};
  }
  [[nodiscard]] Place leg_after(std::int64_t node) const {
    return {links_[node].route, static_cast<int>(node), links_[node].after};
  }
  /// Walks the node's route if that has changed since it was last asked about.
  [[gnu::always_inline]] const Head& head(int node) {
    if (heads_[node].version != version(links_[node].route)) count_heads(links_[node].route);
    return heads_[node];
  }

  /// Routes are slots, and some are empty.
  [[nodiscard]] int slots() const { return static_cast<int>(vehicles_.size()); }
  /// Makes sure of this many slots for real routes.
  void reserve(int routes);
  /// An unused slot, set up for this kind.
  int empty_route(int kind);
  /// Sets up an unused slot for this kind.
  void equip(int route, int kind);
  [[nodiscard]] bool is_used(int route) const { return !is_depot(vehicles_[route].first); }
  [[nodiscard]] bool is_served(int node) const { return links_[node].route != no_route; }
  /// Whether it or one of its alternatives is.
  [[nodiscard]] bool is_covered(int node) const;
  [[nodiscard]] bool has_spare(int kind) const { return in_use_[kind] < network_.kind(kind).stock; }
  [[nodiscard]] bool may_open(int kind) const { return used() < fleet_ && has_spare(kind); }
  /// One that is not in use, at the depot of this first one; 0 if there is none.
  [[nodiscard]] int spare_reload(int first) const;
  [[nodiscard]] VehicleRoute nodes(int route) const;
  /// Those in use.
  [[nodiscard]] VehicleRoutes routes() const;
  /// Equal versions mean equal routes.
  [[nodiscard]] std::uint64_t version(int route) const { return vehicles_[route].version; }
  [[nodiscard]] int used() const { return sums_.used; }
  [[nodiscard]] Cost length() const { return sums_.length; }
  /// The most routes that may be in use.
  [[nodiscard]] int fleet() const { return fleet_; }
  void set_fleet(int fleet) { fleet_ = fleet; }

  // Limits and their penalties.

  [[nodiscard]] const PenaltyWeights& weights() const { return weights_; }
  void set_weights(const PenaltyWeights& weights) { weights_ = weights; }
  [[nodiscard]] bool is_limited() const { return is_limited_; }
  /// Whether any move that suits an unlimited plan is sound on this one, and merely has a price.
  [[nodiscard]] bool may_ignore_limits() const;
  /// While it does not heed them, the plan passes for unlimited. It must before commit() or undo().
  void heed_limits(bool heeds) { is_limited_ = heeds; }
  /// At the last commit().
  [[nodiscard]] bool had_penalty(int route) const { return saved_audits_[route].breaks_any; }
  /// What serving the node takes off value().
  [[nodiscard]] double reward(int node) const { return reward_factor_ * network_[node].reward; }
  /// Multiplies every reward.
  void set_reward_factor(double factor) { reward_factor_ = factor; }
  [[nodiscard]] const Evaluator& evaluator() const { return evaluator_; }
  /// Every overload here is multiplied by its route's grade.
  [[nodiscard]] Load overload_of(int route, Load load) const {
    return positive_part(load - vehicles_[route].capacity) * vehicles_[route].grade;
  }
  [[nodiscard]] Load overload(int route) const { return overload_of(route, vehicles_[route].load); }
  [[nodiscard]] Load overload_added(int route, Load demand) const {
    return positive_part(demand - vehicles_[route].room) * vehicles_[route].grade;
  }
  [[nodiscard]] Load overload_relieved(int route, Load demand) const {
    return std::min(overload(route), demand * vehicles_[route].grade);
  }
  /// For a plan that is not limited. New slots get the grade of no_route, and assign() sets each
  /// back to 1.
  void set_grade(int route, int grade);
  [[nodiscard]] double priced(Cost length, Load overload) const {
    return static_cast<double>(length) + weights_[Limit::overload] * static_cast<double>(overload);
  }
  /// See Evaluator. This also brings the route's summaries and heads up to date.
  [[gnu::always_inline]] double charge(int route) {
    if (!is_limited_) return 0;
    refresh(route);
    const Audit& audit = audits_[route];
    return audit.cost + (audit.breaks_any ? penalty_of(audit.excess, weights_) : 0);
  }
  /// Whether it breaks a limit other than the overload.
  bool has_penalty(int route) {
    if (is_limited_) refresh(route);
    return is_limited_ && audits_[route].breaks_any;
  }
  bool breaks(int route, Limit limit) {
    return has_penalty(route) && audits_[route].excess[limit] > 0;
  }
  /// See Evaluator::set_learnt(). There must be nothing to undo, and routes may get other numbers.
  void set_learnt(std::span<const Conflict> conflicts);
  /// Of both, which may be one.
  double charge(int one, int other) { return charge(one) + (one == other ? 0 : charge(other)); }
  /// The part of an up-to-date route's charge that a small change is not expected to save.
  [[nodiscard]] double sunk_cost(int route) const {
    return audits_[route].cost - audits_[route].waiting - audits_[route].avoidable;
  }
  [[nodiscard]] double sunk_cost(int one, int other) const {
    return sunk_cost(one) + (one == other ? 0 : sunk_cost(other));
  }
  /// What an up-to-date route pays for waiting.
  [[nodiscard]] double waiting_cost(int route) const { return audits_[route].waiting; }
  /// What an up-to-date route might save beyond its length and its penalties.
  [[nodiscard]] double possible_saving(int route) const {
    return audits_[route].waiting + audits_[route].avoidable;
  }
  /// Of an up-to-date route.
  [[nodiscard]] const Evaluator::Finding& finding(int route) const { return audits_[route]; }
  /// Fits Balancing's level to the routes as they are. There must be nothing to undo.
  void balance_softly(double coarseness);
  /// Gives it that of a larger plan, of which this is a part. rank() then counts Balancing's
  /// charges.
  void balance_with_others(BalanceLevel level);
  /// Of a route made from ones whose summaries are up to date; see Evaluator::charge().
  [[nodiscard, gnu::always_inline]] double charge(const Splice& splice, double enough) const {
    return evaluator_.charge(splice, weights_, enough);
  }
  /// Of a limited plan.
  Cost length(int route) {
    refresh(route);
    return audits_[route].length;
  }
  /// Of a limited plan: the route's cost, priced overload and penalty.
  double value(int route);
  /// Likewise, of a route made from ones whose summaries are up to date, but without its charge.
  [[nodiscard]] double bare_value(const Splice& splice) const;
  /// The same for all routes, less the rewards of the nodes served.
  double value();
  /// Without penalties. It is right but for a constant.
  Rank rank();
  /// A bit for each Limit that is broken.
  unsigned broken_limits() {
    return (sums_.overload > 0 ? 1U : 0U) | (is_limited_ ? broken_other_limits() : 0U);
  }
  /// Of all routes.
  Excess excess();
  bool is_feasible() { return broken_limits() == 0; }

  // Edits.

  /// Takes out up to `count` nodes from `first` on, as far as the route goes, and appends them to
  /// `removed`. It passes over locked ones. Returns the gap.
  Place remove(int first, int count, std::vector<int>& removed);
  Place remove(int node);
  void insert(int node, Place place);
  /// Of a split order's node: how many of the order's units it gets.
  [[nodiscard]] Load units(int node) const { return units_[node]; }
  /// For such a node while it is on no route.
  void set_units(int node, Load units);
  /// Puts these nodes on an unused vehicle, and returns its route.
  int add_route(const VehicleRoute& nodes);
  /// Gives a route in use another kind of vehicle.
  void set_kind(int route, int kind);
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
    return is_limited_ ? rise + further_rise() : rise;
  }
  /// Whether the totals are the same, which nearly always means that the routes are.
  bool seems_unchanged() {
    return sums_ == saved_ && (!is_limited_ || std::abs(further_rise()) < 1e-6);
  }

  void commit();
  void undo();

 private:
  struct Sums {
    Cost length = 0;
    Load overload = 0;
    int used = 0;

    bool operator==(const Sums&) const = default;
  };

  /// What was found when a route was last measured.
  struct Audit : Evaluator::Finding {
    bool breaks_any = false;
    std::uint64_t version = 0;
    Cost length = 0;
    double balance = 0;  ///< Balancing's charge, which is here a part of the cost.
    double surcharge =
        0;  ///< By how much its fixed cost and its rate make it dearer than its length.
  };

  /// The sums that only a limited plan has.
  struct Accounts {
    Excess excess{};
    double cost = 0;     ///< Of the limits' findings.
    double balance = 0;  ///< A part of that.
    double surcharge = 0;
    double prizes = 0;
    double rewards = 0;
    std::int64_t weight = 0;
  };

  void join(int route, int from, int to);
  void add_load(int route, Load change);
  Place close_gap(Place gap, Load load);
  Load hand_over(int first, int route);
  void set_route(int node, int route);
  void count_use(int route, int change);
  void attach(Place head, int first, int last);
  void note_service(int node);
  void count_heads(int route);
  std::span<const int> walk(int route);
  [[nodiscard]] bool is_consistent(int route) const;

  [[gnu::always_inline]] void refresh(int route) {
    if (measured_[route] != version(route)) measure(route);
  }
  void measure(int route);
  void charge_for_balance(Audit& audit) const;
  void set_level(BalanceLevel level);
  void refresh_touched();
  void undo_accounts();
  double further_rise();
  unsigned broken_other_limits();

  const Network& network_;
  int depots_;
  Evaluator evaluator_;
  bool is_limited_;
  bool notes_service_;  ///< Whether it matters, beyond its route, that a node is served.
  PenaltyWeights weights_ = prohibitive_weights();
  double reward_factor_ = 1;
  int fleet_ = 0;
  std::vector<int> in_use_;  ///< By kind.
  std::vector<Load> demands_;
  std::vector<Load> units_;  ///< By node; empty without split orders.
  std::vector<Load> saved_units_;
  bool is_part_of_balanced_ = false;
  std::vector<Link> links_;
  std::vector<Link> saved_links_;
  std::vector<Vehicle> vehicles_;
  std::vector<Vehicle> saved_vehicles_;
  std::vector<Head> heads_;
  std::vector<Cost> lengths_;  ///< By node: up to it, when its route was last measured.
  Sums sums_;
  Sums saved_;
  Journal edited_nodes_;
  Journal edited_routes_;
  std::uint64_t versions_ = 0;

  std::vector<std::uint64_t> measured_;  ///< By route: the version that its summaries are of.
  std::vector<Audit> audits_;
  std::vector<Audit> saved_audits_;
  Accounts accounts_;
  Accounts saved_accounts_;
  std::vector<int> walk_;
};

}  // namespace ruta
