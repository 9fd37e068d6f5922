#pragma once

#include <optional>
#include <vector>

#include "ruta/evaluation/resources/cargo.hpp"
#include "ruta/evaluation/resources/companions.hpp"
#include "ruta/evaluation/resources/conflicts.hpp"
#include "ruta/evaluation/resources/duration.hpp"
#include "ruta/evaluation/resources/running_costs.hpp"
#include "ruta/evaluation/resources/schedule.hpp"
#include "ruta/evaluation/resources/timing.hpp"
#include "ruta/evaluation/resources/totals.hpp"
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
    double cost = 0;     ///< What CostRates miss. It may be negative.
    double waiting = 0;  ///< The part of that which pays for waiting, and which a move may save.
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
    return running_costs_ ? running_costs_->of_service(kind, node) : 0;
  }
  [[nodiscard]] std::span<const Cargo> cargo() const { return cargo_; }

  /// Summarises the heads and tails of a route that is in use.
  RouteChange summarise(int kind, std::span<const int> nodes);
  /// Likewise, and judges it.
  Finding measure(int kind, std::span<const int> nodes, bool overloaded);
  /// For a node with companions.
  void set_served(int node, bool served) { companions_->set_served(node, served); }
  /// Replaces those that stand in for side constraints. All routes must then be measured again.
  void set_learnt(std::span<const Conflict> conflicts);

  /// Of a route made from summarised ones. Once it is known to reach `enough`, it may be too low.
  /// It is prohibitive if a locked node would move.
  [[nodiscard, gnu::always_inline]] double charge(const Splice& splice,
                                                  const PenaltyWeights& weights,
                                                  double enough) const {
    if (may_refund_) [[unlikely]]
      return with_refund(splice, weights, enough);
    const double late = lateness(splice, weights, enough);
    return has_others_ && late < enough ? with_others(late, splice, weights, enough) : late;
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
  [[nodiscard]] ShiftFinding time_shift(const Splice& splice, const auto& is_enough) const;
  [[nodiscard]] std::int64_t learnt_excess(const Splice& splice) const;
  [[nodiscard]] double for_running(const Splice& splice, const PenaltyWeights& weights) const;
  [[nodiscard]] double with_refund(const Splice& splice, const PenaltyWeights& weights,
                                   double enough) const;
  [[nodiscard]] double with_others(double lateness, const Splice& splice,
                                   const PenaltyWeights& weights, double enough) const;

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
  bool has_locks_;
  bool may_refund_;
  bool times_shifts_;
  bool has_others_ = false;
  bool has_rules_only_ = false;
};

}  // namespace ruta
