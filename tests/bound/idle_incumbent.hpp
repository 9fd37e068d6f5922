#pragma once

#include "models/allocations.hpp"
#include "ruta/bound/lower_bound.hpp"
#include "ruta/evaluation/rank.hpp"
#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/search/solve.hpp"

namespace ruta::testing {

/// Has no search of its own: any better plan is the proof's.
class IdleIncumbent : public Incumbent {
 public:
  IdleIncumbent(const Instance& instance, const ModelOptions& options, Routes plan)
      : model(instance, options, statistics), instance_(instance), plan_(std::move(plan)) {}

  Routes plan() override { return plan_; }
  double cost() override { return instance_.true_cost(plan_); }
  void raise_bound(double raised) override { bound = std::max(bound, raised); }
  bool should_stop() override { return --polls_left < 0; }

  bool offer(const Routes& routes, const std::vector<int>& kinds) override {
    const auto offered = checked_solution(instance_, routes, kinds);
    if (offered && judge(model, routes, kinds).is_admitted() &&
        instance_.true_cost(*offered) < cost())
      plan_ = *offered;
    return true;
  }

  Statistics statistics;
  CapacityModel model;
  double bound = 0;
  int polls_left = 1'000'000;

 private:
  const Instance& instance_;
  Routes plan_;
};

/// A false bound shows only above the optimum, so proofs start from a poor plan. Nothing if no plan
/// that serves all is found at once.
inline std::optional<Routes> poor_plan(const Instance& instance, const ModelOptions& model = {}) {
  const Record first = solve(
      instance, {.iterations = 0, .threads = 1, .model = model, .without = {Lever::enumeration}});
  if (first.status != Status::feasible || missed_weight(instance, first.routes) > 0) return {};
  return first.routes;
}

inline int most_routes_of(const Instance& instance) {
  return std::min(instance.fleet().size(), instance.problem().vehicles.value_or(instance.size()));
}

}  // namespace ruta::testing
