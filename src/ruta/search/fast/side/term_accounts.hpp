#pragma once

#include "ruta/evaluation/plan_term.hpp"
#include "ruta/search/fast/moves/insertion.hpp"
#include "ruta/search/fast/plan/snapshot.hpp"
#include "ruta/search/fast/strategy/worker.hpp"

namespace ruta {

/// What the terms of a whole plan add to one plan's value.
class TermAccounts final : PlanTerm::View, InsertionGuide {
 public:
  /// `elsewhere` are the routes of the stops that the plan's network lacks.
  TermAccounts(Plan& plan, Worker& worker, VehicleRoutes elsewhere);

  [[nodiscard]] bool any() const { return !terms_.empty(); }

  // Of the plan as it was last committed.

  /// Gives the evaluator what has been learnt, and asks every term in full.
  void review();
  /// Whether anything has been learnt since, or a term has objected that was presumed not to.
  [[nodiscard]] bool needs_review() const;
  [[nodiscard]] bool is_broken() const { return total(findings_).excess() > 0; }
  [[nodiscard]] bool is_presumed() const { return total(findings_).is_presumed; }
  /// In the search's units.
  [[nodiscard]] double cost() const { return per_money_ * total(findings_).cost; }
  /// The most that a shake can be expected to gain on the terms.
  [[nodiscard]] double relief() const;
  /// Null if a shake around this node is better left to the evaluator alone.
  InsertionGuide* guide_for(int seed);

  // Of a shaken plan.

  /// By how much the terms' part of the value has grown.
  double rise();
  void commit() { findings_ = pending_; }

  /// The cost of routes in nodes, in the search's units; nothing if a term refuses them.
  std::optional<double> confirm(const VehicleRoutes& routes);

 private:
  using Findings = std::vector<PlanTerm::Finding>;

  static PlanTerm::Finding total(const Findings& findings);
  [[nodiscard]] double value_of(const PlanTerm::Finding& finding) const;
  PlanTerm::Finding of_route(const VehicleRoute& stops);

  const VehicleRoutes& routes() override;
  [[nodiscard]] std::size_t first_changeable() const override { return elsewhere_; }
  [[nodiscard]] bool is_charged(std::size_t route) const override;
  double bias(int node, const Insertion& insertion) override;

  Plan& plan_;
  const Network& network_;
  Worker& worker_;
  std::span<const std::unique_ptr<PlanTerm>> terms_;
  double per_money_;
  std::size_t elsewhere_;
  VehicleRoutes mirror_;  ///< In stops: the routes elsewhere, then the plan's.
  Snapshot snapshot_;
  Findings findings_;
  Findings pending_;
  int version_ = 0;  ///< Of the lessons that the evaluator has.
  bool is_in_doubt_ = false;
  double recent_saving_ = unlimited;  ///< In cost.
  VehicleRoute trial_;
  bool has_biased_ = true;
  Backoff guidance_;
};

}  // namespace ruta
