#pragma once

#include <functional>
#include <span>
#include <vector>

#include "ruta/models/capacity_model.hpp"
#include "ruta/search/fast/plan.hpp"

namespace ruta {

/// Puts one reinsertion to Gecode, translating nodes and trips into stops and vehicles.
class Guide {
 public:
  Guide(const Network& network, Plan& plan, CapacityModel& model);

  /// Whether a rule or a plug-in has a say in where these nodes go.
  [[nodiscard]] bool is_needed(std::span<const int> removed) const;

  /// Offers the trips in use and a few empty ones, as far as the fleet allows. With `waiting`
  /// there are also imaginary vehicles, so that a node may be left for later.
  /// False if propagation shows that the nodes cannot all be placed.
  bool begin(std::span<const int> removed, bool waiting);
  [[nodiscard]] bool allows(int node, int trip) const;
  /// False if propagation fails; only complete() may follow.
  bool assign(int node, int trip);

  /// Searches for a trip for each node given to begin(), cheap ones first by price(node, trip).
  /// An imaginary vehicle is Plan::unserved. Empty if none is found.
  std::span<const int> complete(const std::function<double(int, int)>& price, const Effort& effort);

 private:
  void add_vehicle(int trip);

  const Network& network_;
  Plan& plan_;
  CapacityModel& model_;
  std::vector<char> is_ruled_;
  int fewest_vehicles_;
  Routes kept_;
  Route removed_;
  std::vector<int> vehicle_of_;
  std::vector<int> trip_of_;
  std::vector<int> chosen_;
};

}  // namespace ruta
