#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ruta/bound/pricing/labelling.hpp"

namespace ruta::bound {

/// What all parts of one proof share.
struct Setting {
  const Relaxation& relaxation;
  const std::vector<VehicleClass>& classes;
  const RuleMemory& rules;
  Goal& goal;
  std::size_t most_listed_paths;
};

/// The arcs that a plan of interest may still have, and the search for routes along them.
class Network {
 public:
  /// From quick to sure.
  enum class Search { greedy, sparse, exact };

  Network(const Setting& setting, const VehicleClass& any_vehicle);

  Priced price(int vehicle_class, const ReducedCosts& costs, Search search);
  /// Removes each arc that only routes of a reduced cost over `slack` have. If all the other routes
  /// can then be listed with `most_labels`, it returns them: of each set of stops, the best order.
  std::optional<std::vector<Column>> reduce(const ReducedCosts& costs, double slack,
                                            std::size_t most_labels);

  /// Nothing if the network lacks the route.
  [[nodiscard]] std::optional<Column> column_of(Path path, int vehicle_class) const;
  [[nodiscard]] bool has(const Column& column) const {
    return column_of(column.path, column.vehicle_class).has_value();
  }
  Neighbourhoods& neighbourhoods() { return neighbourhoods_; }
  /// Of the last exact search.
  [[nodiscard]] std::size_t labels() const { return labels_; }
  [[nodiscard]] std::size_t arcs() const;

 private:
  [[nodiscard]] Pricing pricing(int vehicle_class, const ReducedCosts& costs) const;
  [[nodiscard]] Steps priced_steps(int vehicle_class, const ReducedCosts& costs,
                                   Search search) const;
  bool reduce_class(int vehicle_class, const ReducedCosts& costs, double slack,
                    std::size_t most_labels, std::vector<Column>& routes);

  const Setting& setting_;
  std::vector<std::shared_ptr<const Steps>>
      steps_;  ///< By class, each node's in the order of their ends.
  Neighbourhoods neighbourhoods_;
  std::size_t labels_ = 0;
};

/// Adds to `routes` the feasible ones whose reduced cost is within `slack`. `backward` has been run
/// in full, and surveyed. False if that takes more than `most_labels`.
bool list_routes(const Pricing& pricing, int vehicle_class, const Labelling& forward,
                 const Labelling& backward, double slack, std::size_t most_labels,
                 std::vector<Column>& routes);

}  // namespace ruta::bound
