#pragma once

#include <cstdint>
#include <optional>

#include "ruta/problem/vehicle_routes.hpp"

namespace ruta {

/// A part of the objective, or a limit, that no route decides by itself, or that the evaluator
/// cannot summarise. Moves know nothing of it. It is asked once a shake has passed on all else.
class PlanTerm {
 public:
  /// The plan in hand, which is spelt out only if a term asks for it.
  class View {
   public:
    virtual ~View() = default;
    /// In stops. Some may be empty.
    virtual const VehicleRoutes& routes() = 0;
    /// The routes before this one are not being searched.
    [[nodiscard]] virtual std::size_t first_changeable() const = 0;
    /// Whether the evaluator charges the route for Limit::side already.
    [[nodiscard]] virtual bool is_charged(std::size_t route) const = 0;
  };

  /// Excesses are of Limit::side, and costs in the user's money.
  struct Finding {
    std::int64_t of_routes = 0;  ///< The excess for which single routes are to blame.
    std::int64_t of_whole = 0;
    double cost = 0;
    bool is_presumed = false;  ///< The term was not asked in full, since it seldom objects.

    [[nodiscard]] std::int64_t excess() const { return of_routes + of_whole; }
  };

  virtual ~PlanTerm() = default;

  /// `before` is of the plan before the shake. Without it, nothing is presumed.
  virtual Finding estimate(View& plan, const Finding* before) = 0;
  /// The cost, or nothing if the plan breaks the limit.
  virtual std::optional<double> confirm(const VehicleRoutes& routes) = 0;
  /// Whether of_route() now tells anything that the evaluator does not.
  [[nodiscard]] virtual bool can_guide() const = 0;
  /// What is known from one route alone. It may be slow.
  virtual Finding of_route(const VehicleRoute& route) = 0;
};

}  // namespace ruta
