#include "ruta/evaluation/network/plane.hpp"

namespace ruta {

bool Plane::suits(const Instance& instance, Features features) {
  const Problem& problem = instance.problem();
  const auto is_flat = [](const Stop& stop) { return stop.location && stop.location->z == 0; };
  // Only one rounding is made, to the instance's unit.
  const double units = problem.rounding == Rounding::dimacs ? 10 : 1;
  return (problem.rounding == Rounding::exact || instance.cost_scale() == units) &&
         (features - Features{Feature::loads, Feature::unserved}).empty() &&
         problem.metric == Metric::euclidean && !problem.open_routes &&
         instance.longest_leg() == instance.ordinary_bound() &&
         std::ranges::all_of(problem.stops, is_flat);
}

Plane::Plane(const Instance& instance, const DistanceUnit& unit, const std::vector<int>& stops) {
  const Problem& problem = instance.problem();
  const double scale =
      problem.distance_scale * instance.cost_scale() / static_cast<double>(unit.unit());
  rounding_ = problem.rounding == Rounding::dimacs ? 1e-9 : 0.5;
  for (const int stop : stops) {
    const Point at = problem.stops[stop].location.value_or(Point{});
    spots_.push_back({scale * at.x, scale * at.y});
  }
}

}  // namespace ruta
