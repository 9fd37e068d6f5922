#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "ruta/models/conditions.hpp"

namespace ruta::models {

inline constexpr int nowhere = -1;

/// Stops that must ride together, and so share one variable.
struct Item {
  std::vector<int> stops;
  int pinned = nowhere;  ///< The vehicle that has the rest of its party.
  double size = 0;       ///< Its shares of a vehicle's limits, summed.
};

/// What the items need of one limit, and what the vehicles have left of it.
struct Resource {
  const Condition* condition = nullptr;
  std::vector<int> items;     ///< Every item in order, if the condition covers everyone.
  std::vector<Load> weights;  ///< One for each of `items`.
  std::vector<Load> taken;    ///< By vehicle: the weight of its kept stops. Empty if none is kept.
  Load total = 0;             ///< Of `weights`.
  std::vector<Load> limits;   ///< By vehicle; empty if all have the condition's.

  [[nodiscard]] Load room(int vehicle) const {
    return (limits.empty() ? condition->limit : limits[vehicle]) -
           (taken.empty() ? 0 : taken[vehicle]);
  }
};

/// The stops that are still to be placed, as a bin-packing problem with several resources.
struct Packing {
  /// Every customer that must be served, in at most `fleet` vehicles of the first kind.
  Packing(const Requirements& required, int fleet);
  /// The removed stops, in what the kept ones leave of each vehicle.
  Packing(const Requirements& required, const Routes& kept, std::span<const int> removed,
          std::span<const int> kept_kinds);

  /// Makes the vehicles one of each of these kinds.
  void set_kinds(std::vector<int> chosen);
  [[nodiscard]] int kind_of(int vehicle) const { return kinds.empty() ? 0 : kinds[vehicle]; }

  /// The number of pairs of a vehicle and an item or a resource, which measures a model's size.
  [[nodiscard]] std::int64_t cells() const {
    return std::int64_t{vehicles} * (std::ssize(items) + std::ssize(resources));
  }

  const Requirements& requirements;
  int vehicles = 0;
  std::vector<int> kinds;           ///< By vehicle; empty unless the fleet is mixed.
  std::optional<int> most_used;     ///< If not all of the vehicles may be used at once.
  std::vector<Item> items;          ///< In the order of their first stops.
  std::vector<int> largest_first;   ///< The items by falling size.
  std::vector<int> item_of;         ///< By stop; `nowhere` for kept stops and the depot.
  std::vector<int> kept_on;         ///< By stop: its vehicle if it is kept, else `nowhere`.
  std::vector<Resource> resources;  ///< The load dimensions first, in order.
  /// The kept stops break a condition, or an item exceeds a limit all by itself.
  bool impossible = false;
  /// Allocations differ in cost, so that equal weights do not make two alike.
  bool is_priced = false;
};

/// No packing of these items uses fewer vehicles. Kept stops are left out of account.
int fewest_vehicles_bound(const Packing& packing);

}  // namespace ruta::models
