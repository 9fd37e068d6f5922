#include "ruta/evaluation/rank.hpp"

#include <algorithm>

namespace ruta {

std::int64_t weight_of(const Instance& instance, int stop) {
  if ((instance.partner(stop) >= 0 && !instance.is_pickup(stop)) || instance.is_optional(stop))
    return 0;
  const std::vector<Stop>& stops = instance.problem().stops;
  std::int64_t weight = 0;
  for (const int member : instance.alternatives(stop)) {
    const int partner = instance.partner(member);
    const std::int64_t priority =
        std::max(stops[member].priority, partner >= 0 ? stops[partner].priority : 0);
    weight = std::max(weight, priority * instance.size() + (partner >= 0 ? 2 : 1));
  }
  return weight;
}

std::int64_t missed_weight(const Instance& instance, const Routes& routes) {
  if (!instance.problem().allow_unserved) return 0;
  std::vector<bool> served(instance.size());
  for (const Route& route : routes) {
    for (const int stop : route) served[instance.alternatives(stop).front()] = true;
  }
  std::int64_t missed = 0;
  for (const int stop : instance.customers()) {
    if (instance.alternatives(stop).front() == stop && !served[stop])
      missed += weight_of(instance, stop);
  }
  return missed;
}

}  // namespace ruta
