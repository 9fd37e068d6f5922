#pragma once

#include "ruta/evaluation/plan_term.hpp"
#include "ruta/search/fast/side/lessons.hpp"

namespace ruta {

/// One side constraint as a term of the plan. Gecode is asked first about each route alone, which
/// costs nothing for those that it has seen, and then about the whole plan. Each of the two
/// questions is put ever less often for as long as the answer is yes.
class SideTerm final : public PlanTerm {
 public:
  SideTerm(SideConstraint& constraint, Lessons& lessons, Effort effort)
      : constraint_(constraint), lessons_(lessons), effort_(std::move(effort)) {}

  Finding estimate(View& plan, const Finding* before) override;
  std::optional<double> confirm(const VehicleRoutes& routes) override;
  [[nodiscard]] bool can_guide() const override;
  Finding of_route(const VehicleRoute& route) override;

 private:
  /// Sets `is_charged` if a conflict accounts for some route.
  std::int64_t ask_about_routes(View& plan, bool& is_charged);

  SideConstraint& constraint_;
  Lessons& lessons_;
  Effort effort_;
  Backoff of_routes_;
  Backoff of_whole_;
  bool has_taught_ = false;
};

}  // namespace ruta
