#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "ruta/bound/pricing/reduced_costs.hpp"

namespace ruta::bound {

/// Every route that a plan of interest may have. Copies share the routes, and differ in which are
/// left.
class Pool {
 public:
  explicit Pool(std::vector<Column> routes);

  [[nodiscard]] const std::vector<const Column*>& routes() const { return left_; }
  /// Returns whether any was removed.
  bool remove_if(const std::function<bool(const Column&)>& is_unwanted);
  /// With those under `threshold` as columns, the cheapest first.
  [[nodiscard]] Priced price(const ReducedCosts& costs, int vehicle_class, double threshold,
                             std::size_t most) const;

 private:
  std::shared_ptr<const std::vector<Column>> all_;
  std::vector<const Column*> left_;
};

}  // namespace ruta::bound
