#include "ruta/bound/pricing/pool.hpp"

#include <algorithm>

namespace ruta::bound {

Pool::Pool(std::vector<Column> routes)
    : all_(std::make_shared<const std::vector<Column>>(std::move(routes))) {
  for (const Column& route : *all_) left_.push_back(&route);
}

bool Pool::remove_if(const std::function<bool(const Column&)>& is_unwanted) {
  return std::erase_if(left_, [&](const Column* route) { return is_unwanted(*route); }) > 0;
}

Priced Pool::price(const ReducedCosts& costs, int vehicle_class, double threshold,
                   std::size_t most) const {
  Priced priced{.least_ratio = -unlimited};
  std::vector<std::pair<double, const Column*>> cheap;
  for (const Column* route : left_) {
    if (route->vehicle_class != vehicle_class) continue;
    const double cost = costs.of(*route, std::max(threshold, 0.0));
    priced.least = std::min(priced.least, cost);
    if (cost < threshold) cheap.emplace_back(cost, route);
  }
  most = std::min(most, cheap.size());
  std::ranges::partial_sort(cheap, cheap.begin() + static_cast<std::ptrdiff_t>(most));
  for (std::size_t index = 0; index < most; ++index) priced.columns.push_back(*cheap[index].second);
  return priced;
}

}  // namespace ruta::bound
