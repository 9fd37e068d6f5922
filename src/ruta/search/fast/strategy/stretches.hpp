#pragma once

#include <vector>

#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Consecutive customers of a route, between two calls that stay.
struct Stretch {
  int route = 0;
  int first = 0;  ///< Positions on the route.
  int end = 0;
  /// The route's vehicle, held to this stretch's hours and to its share of what each limit leaves.
  /// Its start and its end are positions in the whole problem.
  Vehicle terms;
};

/// Cuts each route at random into stretches of about that many stops.
std::vector<Stretch> cut_into_stretches(const Instance& instance, const VehicleRoutes& routes,
                                        int stops, Random& random);

/// Some stretches as a problem of their own, with a vehicle for each. Its solutions nearly always
/// fit back into the whole, but only the checker can tell.
class StretchProblem {
 public:
  /// `left_out` are customers on no route that it may serve.
  StretchProblem(const Instance& whole, const VehicleRoutes& routes,
                 const std::vector<const Stretch*>& stretches, const Route& left_out);

  [[nodiscard]] const Instance& instance() const { return *instance_; }
  /// Route k is stretch k, on a kind of its own.
  [[nodiscard]] const VehicleRoutes& routes() const { return routes_; }
  /// By stretch, in the whole problem's stops.
  [[nodiscard]] Routes in_whole(const VehicleRoutes& routes) const;

 private:
  Route originals_;
  VehicleRoutes routes_;
  std::optional<Instance> instance_;
};

}  // namespace ruta
