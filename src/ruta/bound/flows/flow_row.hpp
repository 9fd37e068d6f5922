#pragma once

#include <vector>

#include "ruta/bound/master/cuts.hpp"
#include "ruta/bound/vehicle_class.hpp"

namespace ruta::bound {

/// An arc of one class of vehicle, as a variable. Between two customers it stands
/// for both directions, at the lesser cost: that halves the programme, which is then far quicker.
struct FlowArc {
  int vehicle_class = 0;
  int from = depot;
  int to = depot;
  double cost = 0;  ///< Less half the prize at each end.
  double work = 0;
  int most = 1;  ///< How often a plan can have it.

  [[nodiscard]] int starts() const { return (from == depot ? 1 : 0) - (to == depot ? 1 : 0); }
};

/// An arc with its value in a solution.
struct ArcFlow {
  FlowArc arc;
  double value = 0;
};

/// A limit on a sum over the classes. Each has a weight, which multiplies how often it enters a
/// set, less some charges for the nodes that it serves and for its work.
struct FlowRow {
  struct Charge {
    int node = depot;
    double amount = 0;
  };

  Cut entries;                  ///< The set and the limits.
  std::vector<double> weights;  ///< By class. Empty means 1 for each.
  std::vector<Charge> charges;  ///< In the order of the nodes.
  double per_work = 0;
  double per_start = 0;  ///< For each route that starts, and the opposite for each that ends.

  [[nodiscard]] double weight(int vehicle_class) const {
    return weights.empty() ? 1 : weights[vehicle_class];
  }
  [[nodiscard]] double coefficient(const FlowArc& arc) const;
  [[nodiscard]] double sum(const std::vector<ArcFlow>& flows) const;
};

/// The plans as flows: what every part of this stage shares.
struct FlowModel {
  FlowModel(const Relaxation& its_relaxation, const std::vector<VehicleClass>& all_classes);

  [[nodiscard]] int crowd(int node) const { return static_cast<int>(sites[node].size()); }

  [[nodiscard]] FlowRow row(std::vector<int> members, double least, double most) const {
    return {
        Cut::on_entries(Cut::Kind::capacity, std::move(members), relaxation.size(), least, most)};
  }
  /// The same, for the flows of one class alone.
  [[nodiscard]] FlowRow row_of_class(int vehicle_class, std::vector<int> members,
                                     double most) const;
  [[nodiscard]] std::vector<int> customers() const;
  /// Each customer is served, and the fleets keep their counts and their hours.
  [[nodiscard]] std::vector<FlowRow> first_rows() const;

  const Relaxation& relaxation;
  /// One for each fleet. With a paid break, of the spell across it.
  std::vector<VehicleClass> classes;
  /// Many customers at one place, such as the pickups at a plant, would give Clp countless equal
  /// solutions. So the first stands for them all, and an arc from it to itself for those between
  /// them. By node: those that it stands for, which is mostly itself alone.
  std::vector<std::vector<int>> sites;
  std::vector<int> site_of;
};

}  // namespace ruta::bound
