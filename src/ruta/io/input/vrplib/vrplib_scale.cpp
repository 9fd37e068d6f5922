#include <cmath>

#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/vrplib/vrplib_outline.hpp"

namespace ruta::io {
namespace {

void scale_times_and_limits(Problem& problem, double scale) {
  for (Stop& stop : problem.stops) {
    for (double* time :
         {&stop.window.opens, &stop.window.closes, &stop.service, &stop.release, &stop.prize})
      *time *= scale;
  }
  problem.max_length *= scale;
  for (Vehicle& vehicle : problem.fleet) {
    vehicle.max_distance *= scale;
    vehicle.fixed_cost *= scale;
    if (vehicle.max_duration) *vehicle.max_duration *= scale;
  }
}

}  // namespace

void apply_scale(const Text& file, const Outline& outline, double usual, Problem& problem) {
  const Values values(file);
  if (const auto side = outline.find("GRID_SIZE"))
    problem.torus_side = values.amount(*side, "GRID_SIZE");
  const auto stated = outline.find("SCALE");
  const double scale =
      stated ? values.count(*stated, "SCALE", 1'000'000'000) : std::max(usual, 1.0);
  if (scale == 1) return;
  if (usual == 0 || problem.clock_times) {
    file.fail(outline.line("SCALE"), "a scale does not apply to {}",
              usual == 0 ? outline.choice("EDGE_WEIGHT_TYPE") : "times of day");
  }
  problem.distance_scale = scale;
  for (double& distance : problem.distances) distance = std::round(distance * scale);
  scale_times_and_limits(problem, scale);
}

}  // namespace ruta::io
