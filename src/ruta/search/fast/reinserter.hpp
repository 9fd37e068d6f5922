#pragma once

#include <memory>
#include <vector>

#include "ruta/models/capacity_model.hpp"
#include "ruta/search/fast/insertion.hpp"

namespace ruta {

/// Puts removed nodes back, each where it is cheapest. This interface is the one place where the
/// search meets its evaluator, so a problem pays only for the constraints that it has.
/// After a call that returns false the plan must be undone.
class Reinserter {
 public:
  static std::unique_ptr<Reinserter> make(const Network& network, Plan& plan, CapacityModel& model,
                                          Random& random);
  virtual ~Reinserter() = default;

  /// Brings the touched trips' excess up to date. False if one breaks a hard limit.
  virtual bool settle() = 0;
  /// Whether one trip's head can be followed by another's tail without breaking a window.
  virtual bool joins_in_time(Cut head, Cut tail) = 0;
  /// Places every node. Gives up once length + price * excess cannot stay below `limit`.
  virtual bool place_all(std::vector<int>& nodes, double price, double limit) = 0;
  /// Places those that fit with no excess, and leaves the others in `nodes`.
  virtual bool place_what_fits(std::vector<int>& nodes) = 0;
  /// Lets Gecode search for a vehicle for each, and leaves in `nodes` those that fit nowhere in
  /// the order of theirs.
  virtual bool place_by_search(std::vector<int>& nodes, const Effort& effort) = 0;
};

}  // namespace ruta
