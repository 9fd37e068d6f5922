#pragma once

#include <vector>

#include "ruta/models/side/side_constraints.hpp"
#include "ruta/problem/backoff.hpp"

namespace ruta {

/// The conflicts that one thread has learnt from Gecode's refusals. The evaluator prices them, so
/// Gecode is asked less and less. They only steer: Gecode has the last word on every plan.
class Lessons {
 public:
  Lessons(SideConstraints& constraints, Effort effort)
      : constraints_(constraints), effort_(std::move(effort)) {}

  [[nodiscard]] const std::vector<Conflict>& conflicts() const { return conflicts_; }
  /// It changes whenever they do.
  [[nodiscard]] int version() const { return version_; }

  /// Whether a conflict was found in this route, which the constraint has refused.
  bool learn(SideConstraint& constraint, const VehicleRoute& route);
  /// Now and then asks Gecode about a route that breaks a conflict. If Gecode admits it, a guess
  /// was wrong. A sum then gets a higher limit. Otherwise all are dropped, and only what
  /// propagation has shown is learnt from then on.
  void audit(const VehicleRoute& route);

 private:
  bool loosen_sums(const VehicleRoute& admitted);

  SideConstraints& constraints_;
  Effort effort_;
  std::vector<Conflict> conflicts_;
  int version_ = 0;
  int among_several_ = 0;  ///< How many of them take more than two stops to break.
  int mistakes_ = 0;
  Backoff attempts_;
  Backoff audits_;
};

}  // namespace ruta
