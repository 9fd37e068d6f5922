#pragma once

#include <functional>
#include <span>
#include <vector>

#include "ruta/models/allocation_space.hpp"

namespace ruta::models {

/// A node of the search, as a heuristic sees it.
class PartialPacking {
 public:
  explicit PartialPacking(const AllocationSpace& space);

  [[nodiscard]] const Packing& packing() const { return space_.packing; }
  [[nodiscard]] Gecode::IntVar domain(int item) const { return space_.vehicle_of[item]; }
  /// The first of these items that has no vehicle yet. There must be one.
  [[nodiscard]] int first_open(std::span<const int> order) const;
  [[nodiscard]] Load room(int resource, int vehicle) const {
    return room_[resource * packing().vehicles + vehicle];
  }
  /// The vehicle's free shares of its load dimensions and its limit on stops, summed.
  [[nodiscard]] double slack(int vehicle) const;
  /// Whether no item is on the vehicle.
  [[nodiscard]] bool unused(int vehicle) const { return !used_[vehicle]; }
  /// Whether the open items can be completed on one vehicle just as on the other.
  [[nodiscard]] bool interchangeable(int one, int other) const;

  /// The item's possible vehicle with the least key(vehicle); the first of several.
  template <class Key>
  [[nodiscard]] int best_vehicle(int item, Key key) const {
    Gecode::IntVarValues vehicle(domain(item));
    std::pair best(key(vehicle.val()), vehicle.val());
    for (++vehicle; vehicle(); ++vehicle) {
      best = std::min(best, std::pair(key(vehicle.val()), vehicle.val()));
    }
    return best.second;
  }

 private:
  const AllocationSpace& space_;
  std::vector<Load> room_;
  std::vector<bool> used_;
};

struct Placement {
  int item = 0;
  int vehicle = 0;
};

/// Picks an open item and a vehicle from its domain.
using Heuristic = std::function<Placement(const PartialPacking&)>;

/// Branches on the heuristic's placement. If that has no solution, it rules out every symmetric
/// placement too: on interchangeable vehicles, and of items that weigh the same.
void branch_on_placements(AllocationSpace& space, Heuristic heuristic);

}  // namespace ruta::models
