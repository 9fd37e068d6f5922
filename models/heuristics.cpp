#include "ruta/models/heuristics.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <numeric>

namespace ruta::models {
namespace {

/// The resource that needs the most vehicles, of those that cover every item.
int scarcest_resource(const Packing& packing) {
  int scarcest = nowhere;
  double most = 0;
  for (int r = 0; r < std::ssize(packing.resources); ++r) {
    const Resource& resource = packing.resources[r];
    if (!resource.condition->covers_everyone() || resource.total == 0) continue;
    const double needed =
        static_cast<double>(resource.total) / static_cast<double>(resource.condition->limit);
    if (needed > most) std::tie(most, scarcest) = std::pair(needed, r);
  }
  return scarcest;
}

/// The first candidate that belongs to a heaviest subset within the room.
int start_of_fullest_subset(const std::vector<int>& candidates, const std::vector<Load>& weights,
                            Load room) {
  constexpr Load resolution = 4096;
  const Load unit = room / resolution + 1;
  const auto weight = [&](std::size_t k) { return weights[candidates[k]] / unit; };

  // sums[k]: what subsets of the candidates from k on can weigh.
  std::vector<std::bitset<resolution>> sums(candidates.size() + 1, 1);
  for (std::size_t k = candidates.size(); k-- > 0;) {
    sums[k] = sums[k + 1] | sums[k + 1] << weight(k);
  }
  Load target = room / unit;
  while (!sums[0][target]) --target;
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    if (weight(k) <= target && sums[k + 1][target - weight(k)]) return candidates[k];
  }
  return candidates.front();
}

std::vector<int> by_bearing(const Packing& packing) {
  const Instance& instance = packing.requirements.instance;
  const auto point = [&](int stop) {
    return instance.problem().stops[stop].location.value_or(Point{});
  };
  const Point depot = point(instance.depot());
  std::vector<int> order(packing.items.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int item) {
    const Point at = point(packing.items[item].stops.front());
    return std::pair(std::atan2(at.y - depot.y, at.x - depot.x), item);
  });
  return order;
}

/// By vehicle: the distance from the item to the nearest item on it; 0 if it has none.
std::vector<Cost> gaps_to_vehicles(int item, const PartialPacking& node) {
  const Packing& packing = node.packing();
  std::vector<Cost> gaps(packing.vehicles);
  for (int v = 0; v < packing.vehicles; ++v) gaps[v] = node.unused(v) ? 0 : no_limit;
  for (int other = 0; other < std::ssize(packing.items); ++other) {
    if (!node.domain(other).assigned()) continue;
    Cost& gap = gaps[node.domain(other).val()];
    gap = std::min(gap, packing.requirements.instance.distance(packing.items[other].stops.front(),
                                                               packing.items[item].stops.front()));
  }
  return gaps;
}

}  // namespace

Placement best_fit(const PartialPacking& node) {
  const int item = node.first_open(node.packing().largest_first);
  return {item, node.best_vehicle(item, [&](int vehicle) { return node.slack(vehicle); })};
}

Placement worst_fit(const PartialPacking& node) {
  const int item = node.first_open(node.packing().largest_first);
  return {item, node.best_vehicle(item, [&](int vehicle) { return -node.slack(vehicle); })};
}

Placement fullest_fill(const PartialPacking& node) {
  const Packing& packing = node.packing();
  std::vector<int> open = packing.largest_first;
  std::erase_if(open, [&](int item) { return node.domain(item).assigned(); });
  int vehicle = packing.vehicles;
  for (const int item : open) vehicle = std::min(vehicle, node.domain(item).min());
  std::erase_if(open, [&](int item) { return !node.domain(item).in(vehicle); });

  const int resource = scarcest_resource(packing);
  if (resource == nowhere || node.unused(vehicle)) return {open.front(), vehicle};
  return {start_of_fullest_subset(open, packing.resources[resource].weights,
                                  node.room(resource, vehicle)),
          vehicle};
}

Heuristic sweep(const Packing& packing) {
  return [order = by_bearing(packing)](const PartialPacking& node) -> Placement {
    const int item = node.first_open(order);
    if (item != order.front()) {
      const int current = node.domain(*std::prev(std::ranges::find(order, item))).val();
      if (node.domain(item).in(current)) return {item, current};
    }
    const std::vector<Cost> gaps = gaps_to_vehicles(item, node);
    return {item, node.best_vehicle(item, [&](int vehicle) { return gaps[vehicle]; })};
  };
}

Heuristic cheapest(const std::function<Cost(int, int)>& price) {
  return [price](const PartialPacking& node) -> Placement {
    const int item = std::ranges::min(node.packing().largest_first, {}, [&](int candidate) {
      return std::pair(node.domain(candidate).assigned(), node.domain(candidate).size());
    });
    return {item, node.best_vehicle(item, [&](int vehicle) {
              double sum = 0;  // Prices of no_limit would overflow a Cost.
              for (const int stop : node.packing().items[item].stops) {
                sum += static_cast<double>(price(stop, vehicle));
              }
              return sum;
            })};
  };
}

}  // namespace ruta::models
