#pragma once

#include <optional>

#include "ruta/models/capacity_model.hpp"
#include "ruta/models/side/side_root.hpp"

namespace ruta::models {

/// A clone of a root, in which some of a plan is stated. Indices of variables may be `nowhere`,
/// and vehicles are the root's.
class Probe {
 public:
  /// The root must have a space.
  Probe(const SideRoot& root, Statistics& statistics);

  [[nodiscard]] bool may_serve(int vehicle, int stop) const;
  [[nodiscard]] bool must_serve(int vehicle, int stop) const;
  [[nodiscard]] Gecode::IntVar variable(int index) const { return space_->integers[index]; }
  [[nodiscard]] Gecode::Space& home() const { return space_->home(); }

  /// Puts the stop on this vehicle and on no other; `nowhere` leaves it out.
  void put(int vehicle, int stop);
  void bar(int vehicle, int stop);
  void leave_unused(int vehicle);
  void restrict(int index, int least, int most);
  void fix(int index, int value) { restrict(index, value, value); }
  /// Fixes the variable at the nearest value that it can have, and returns how far off that is.
  int fix_nearest(int index, int value);

  /// Makes the change unless propagation then fails, and returns whether it did.
  bool attempt(const std::function<void(Probe&)>& change);
  /// False if the space has failed.
  bool propagate();
  /// The least that the constraint can cost, as far as propagation tells.
  [[nodiscard]] double least_cost() const;
  /// Searches for values of the variables that are still open; for the cheapest, if they have a
  /// cost. On success, this becomes that solution.
  Verdict complete(const Effort& effort);
  /// The same for the variables of these stops alone, whatever the cost.
  Verdict complete_stops(std::span<const int> stops, const Effort& effort);
  /// Whether complete_stops() would find these stops infeasible. The probe must have propagated.
  [[nodiscard]] bool refutes(std::span<const int> stops, const Effort& effort) const {
    return has_open_variables(stops) &&
           clone().complete_stops(stops, effort) == Verdict::infeasible;
  }
  /// As complete(), trying first to settle one route after another and never to go back.
  Verdict complete_by_routes(std::span<const Route> routes, const Effort& effort);

 private:
  /// It must not have failed.
  [[nodiscard]] Probe clone() const { return {root_, *space_, statistics_}; }
  Probe(const SideRoot& root, SideSpace& space, Statistics& statistics);

  [[nodiscard]] bool has_open_variables(std::span<const int> stops) const;
  void branch_on(const Gecode::IntVarArgs& integers, const Gecode::BoolVarArgs& booleans) const;
  void check(Gecode::ModEvent event) const {
    if (Gecode::me_failed(event)) home().fail();
  }
  void branch_on_the_rest();
  Verdict find_cheapest(const Effort& effort, std::unique_ptr<SideSpace>& best);
  Verdict find_solution(const Effort& effort, std::unique_ptr<SideSpace>& solution);

  const SideRoot& root_;
  Statistics& statistics_;
  std::unique_ptr<SideSpace> space_;
  std::int64_t failures_ = 0;
};

}  // namespace ruta::models
