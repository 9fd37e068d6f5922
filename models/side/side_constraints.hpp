#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ruta/models/capacity_model.hpp"
#include "ruta/problem/conflict.hpp"
#include "ruta/problem/vehicle_routes.hpp"

// Plug-ins' constraints and MiniZinc models, as the search sees them: without Gecode.
namespace ruta {

namespace models {
class SideLibrary;
}

/// What a side constraint makes of a plan, or of one route.
struct SideFinding {
  Verdict verdict = Verdict::feasible;
  /// How far it is from being admitted, in sixteenths of a stop that would have to move. It is 0
  /// only if the verdict is feasible.
  std::int64_t excess = 0;
  double cost = 0;  ///< In the user's money. Of a route, the least that a plan with it costs.

  [[nodiscard]] bool is_admitted() const { return verdict == Verdict::feasible; }
};

/// What the algorithms must know of all of a run's side constraints.
struct SideTraits {
  bool any = false;
  bool sees_order = false;  ///< Positions or times.
  bool has_cost = false;
  std::optional<double> least_cost = 0;  ///< Of any plan, if that is known.
};

/// One thread's means of asking one side constraint. Routes may be empty, and have their reloads.
/// An overloaded vehicle counts as full. Answers are remembered.
class SideConstraint {
 public:
  virtual ~SideConstraint() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual bool has_cost() const = 0;
  /// False if it sees only vehicles' loads.
  [[nodiscard]] virtual bool sees_stops() const = 0;

  /// Stops on no route are left out.
  virtual SideFinding judge(const VehicleRoutes& routes, const Effort& effort) = 0;
  /// The same, whatever the order of each route. It propagates, and does not search.
  virtual bool may_admit_allocation(const VehicleRoutes& routes) = 0;
  /// With nothing known of the other routes. It searches briefly, and only the variables that
  /// belong to this route's stops.
  virtual SideFinding judge(const VehicleRoute& route) = 0;
  /// Why the route is refused, if a few of its stops are to blame. With `generalises`, it takes in
  /// other stops that seem to be alike, which is a guess that a few samples bear out.
  virtual std::optional<Conflict> explain(const VehicleRoute& route, bool generalises,
                                          const Effort& effort) = 0;
};

/// All of a problem's side constraints, for one thread.
class SideConstraints {
 public:
  /// Throws InputError for a bad plug-in or model, and InfeasibleError for one that nothing meets.
  SideConstraints(const Instance& instance, const ModelOptions& options, Statistics& statistics);
  ~SideConstraints();

  [[nodiscard]] const SideTraits& traits() const;
  [[nodiscard]] std::span<const std::unique_ptr<SideConstraint>> each() const { return each_; }
  [[nodiscard]] const models::SideLibrary& library() const { return *library_; }
  /// Of all together.
  SideFinding judge(const VehicleRoutes& routes, const Effort& effort);
  bool may_admit_allocation(const VehicleRoutes& routes);

 private:
  std::shared_ptr<const models::SideLibrary> library_;
  std::vector<std::unique_ptr<SideConstraint>> each_;
};

/// A problem with its side constraints loaded and flattened, so that all threads share that work.
class SideProblem {
 public:
  /// Throws as SideConstraints does; also if `should_stop` ends the first flattening.
  SideProblem(const Instance& instance, ModelOptions options,
              const std::function<bool()>& should_stop = {});

  /// Where a model may tell vehicles apart by their numbers, a copy in which each is a kind of its
  /// own.
  [[nodiscard]] const Instance& instance() const { return distinct_ ? *distinct_ : given_; }
  [[nodiscard]] const ModelOptions& options() const { return options_; }
  /// Throws what kept a model from being flattened for more vehicles, if anything did.
  void rethrow_failure() const;

 private:
  const Instance& given_;
  std::unique_ptr<Instance> distinct_;
  ModelOptions options_;
};

/// Of a SideProblem's options.
SideTraits side_traits(const ModelOptions& options);

/// The parameters that the MiniZinc models leave open and the options do not set.
std::vector<std::string> columns_wanted(const ModelOptions& options);

}  // namespace ruta
