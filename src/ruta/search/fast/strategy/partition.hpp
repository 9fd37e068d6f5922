#pragma once

#include <vector>

#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Splits routes into at most `parts` groups of neighbours, of about as many stops each, by
/// halving. It needs distances only, so it serves matrices too.
std::vector<VehicleRoutes> partition(const Instance& instance, VehicleRoutes routes, int parts,
                                     Random& random);

/// The same routes, in an order that keeps neighbours together.
VehicleRoutes by_neighbourhood(const Instance& instance, VehicleRoutes routes, Random& random);

/// Some routes as a problem of their own.
struct Part {
  VehicleRoutes routes;
  Route left_out;          ///< The customers on no route that only this part may serve.
  std::vector<int> stock;  ///< How many vehicles of each kind it may use.
  int fleet = 0;           ///< And in all.
};

int count_stops(std::span<const VehicleRoute> routes);

/// The part of the nearest of a few stops from each.
int nearest_part(const Instance& instance, const std::vector<Part>& parts, int stop,
                 Random& random);

/// Partitions a solution, and deals out the customers that it leaves out and the vehicles that it
/// does not use, of which `spare` may be used in all. Whatever the parts become then makes a
/// solution.
std::vector<Part> split_problem(const Instance& instance, VehicleRoutes routes, int parts,
                                int spare, Random& random);

}  // namespace ruta
