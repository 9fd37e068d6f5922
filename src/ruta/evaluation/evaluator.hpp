#pragma once

#include <optional>
#include <vector>

#include "ruta/evaluation/resources/balancing.hpp"
#include "ruta/evaluation/resources/cargo.hpp"
#include "ruta/evaluation/resources/changes.hpp"
#include "ruta/evaluation/resources/companions.hpp"
#include "ruta/evaluation/resources/conflicts.hpp"
#include "ruta/evaluation/resources/duration.hpp"
#include "ruta/evaluation/resources/forecast.hpp"
#include "ruta/evaluation/resources/precedences.hpp"
#include "ruta/evaluation/resources/punctuality.hpp"
#include "ruta/evaluation/resources/running_costs.hpp"
#include "ruta/evaluation/resources/schedule.hpp"
#include "ruta/evaluation/resources/simulation.hpp"
#include "ruta/evaluation/resources/timing.hpp"
#include "ruta/evaluation/resources/totals.hpp"
#include "ruta/evaluation/resources/unloading.hpp"
#include "ruta/evaluation/resources/weighted_sum.hpp"

namespace ruta {

/// Judges routes and the splices that moves would make of them. It holds only the resources that
/// the problem's features need. A route's length, its fixed cost and its first load's total are
/// left to the plan and the moves, which are quicker at them.
///
/// A route's charge is its further cost, which is part of the objective, plus its penalties.
class Evaluator {
 public:
  struct Finding {
    Excess excess{};
    double cost = 0;       ///< What CostRates miss. It may be negative.
    double waiting = 0;    ///< The part of that which pays for waiting, and which a move may save.
    double avoidable = 0;  ///< The part that a move may save, but no insertion.
    double measure = 0;    ///< For Balancing, whose charge is not in `cost`.
  };

  /// Where routes are walked, a guess goes by Forecast alone.
  enum class Care : std::uint8_t { exact, guess };

  /// What an insertion adds at least to the charge of a route, beyond its penalties.
  struct Slope {
    double per_length = 0;
    double for_nodes = 0;
  };

  explicit Evaluator(const Network& network);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  [[nodiscard]] bool any() const { return timing_ || has_others_; }
  /// Whether a charge may be below 0.
  [[nodiscard]] bool may_refund() const { return may_refund_; }
  /// Whether inserting the node changes no charge, wherever it goes.
  [[nodiscard]] bool ignore(int node) const {
    return has_rules_only_ && learnt_sums_.empty() && network_.next_companion(node) == node &&
           !(rules_ && rules_->names(node)) && !(learnt_ && learnt_->names(node));
  }
  /// Null without windows.
  [[nodiscard]] const Timing* timing() const { return timing_ ? &*timing_ : nullptr; }
  /// Null unless a shift's length matters.
  [[nodiscard]] const Duration* duration() const { return duration_ ? &*duration_ : nullptr; }
  /// The least that serving the node adds to a charge: what this kind pays more than the others.
  [[nodiscard]] double service_charge(int kind, int node) const {
    return (running_costs_ ? running_costs_->of_service(kind, node) : 0) +
           (changes_ ? changes_->cost(kind, node) : 0);
  }
  /// Null unless lateness may have a price, or drives change with the hour.
  [[nodiscard]] const Punctuality* punctuality() const {
    return punctuality_ ? &*punctuality_ : nullptr;
  }
  /// Whether some route has a Slope.
  [[nodiscard]] bool has_slopes() const { return balancing_.has_value(); }
  /// Of a route that was found so, for a node and its delivery.
  [[nodiscard]] Slope slope(const Finding& route, int node, int delivery) const;
  /// Null without Problem::balance.
  [[nodiscard]] const Balancing* balancing() const { return balancing_ ? &*balancing_ : nullptr; }
  void set_level(BalanceLevel level) { balancing_->set_level(level); }
  [[nodiscard]] std::span<const Cargo> cargo() const { return cargo_; }

  /// Summarises the heads and tails of a route that is in use.
  RouteChange summarise(int kind, std::span<const int> nodes);
  /// Likewise, and judges it.
  Finding measure(int kind, std::span<const int> nodes, bool overloaded);
  /// For a node with companions.
  void set_served(int node, bool served) { companions_->set_served(node, served); }
  /// For a node of a split order that is on no route. `priced` is its demand as the plan counts it.
  void set_units(int node, Load units, Load priced);
  /// Replaces those that stand in for side constraints. All routes must then be measured again.
  void set_learnt(std::span<const Conflict> conflicts);

  /// Of a route made from summarised ones. Once it is known to reach `enough`, it may be too low.
  /// It is prohibitive if a locked node would move.
  [[nodiscard, gnu::always_inline]] double charge(const Splice& splice,
                                                  const PenaltyWeights& weights, double enough,
                                                  Care care = Care::exact) const {
    if (may_refund_) [[unlikely]]
      return with_refund(splice, weights, enough, care);
    const double late = lateness(splice, weights, enough);
    return has_others_ && late < enough ? with_others(late, splice, weights, enough, care) : late;
  }

 private:
  [[nodiscard, gnu::always_inline]] double lateness(const Splice& splice,
                                                    const PenaltyWeights& weights,
                                                    double enough) const {
    if (!timing_) return 0;
    const double weight = weights[Limit::time_warp];
    const Time most = splice.middle.size() < 3
                          ? no_limit
                          : static_cast<Time>(std::clamp(enough / weight, 0.0, 0x1p60));
    return weight * static_cast<double>(timing_->warp(splice, most));
  }
  [[nodiscard]] ShiftFinding time_shift(const Splice& splice, const auto& is_enough,
                                        Care care) const;
  [[nodiscard]] ShiftFinding bound_on_walk(const Splice& splice, const auto& is_enough) const;

  [[nodiscard]] int barred_by_goods(const Splice& splice) const;
  [[nodiscard]] double for_orders_and_drivers(const Splice& splice,
                                              const PenaltyWeights& weights) const;
  [[nodiscard]] bool is_checked(int kind, std::span<const int> nodes) const;
  [[nodiscard]] std::int64_t learnt_excess(const Splice& splice) const;
  [[nodiscard]] double for_running(const Splice& splice, const PenaltyWeights& weights) const;
  [[nodiscard]] double with_refund(const Splice& splice, const PenaltyWeights& weights,
                                   double enough, Care care) const;
  [[nodiscard]] double with_others(double lateness, const Splice& splice,
                                   const PenaltyWeights& weights, double enough, Care care) const;

  const Network& network_;
  RouteLinks links_;
  std::optional<Timing> timing_;
  std::optional<Totals> totals_;
  std::vector<Cargo> cargo_;
  std::optional<Companions> companions_;
  std::optional<Conflicts> rules_;
  std::optional<Conflicts> learnt_;
  std::vector<WeightedSum> learnt_sums_;
  std::optional<RunningCosts> running_costs_;
  std::optional<Duration> duration_;
  // With either of these, `timing_` only screens.
  std::optional<Schedule> earliest_days_;  ///< Where time costs no money.
  std::optional<Schedule> shortest_days_;  ///< Where it does, or is limited.
  std::optional<Punctuality> punctuality_;
  std::optional<Simulation> simulation_;  ///< In place of the two schedules.
  std::optional<Forecast> forecast_;
  std::optional<Precedences> precedences_;
  std::optional<Unloading> unloading_;
  std::optional<Changes> changes_;
  std::optional<Balancing> balancing_;
  std::vector<Load> units_;  ///< By node, where orders are split.
  mutable std::vector<int> spelt_out_;
  bool has_orders_or_drivers_ = false;
  bool has_locks_;
  bool may_refund_;
  bool times_shifts_;
  bool has_others_ = false;
  bool has_rules_only_ = false;
};

}  // namespace ruta
