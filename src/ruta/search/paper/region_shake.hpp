#pragma once

#include "ruta/search/paper/referee.hpp"
#include "ruta/search/paper/route_book.hpp"
#include "ruta/search/random.hpp"

namespace ruta::paper {

/// The paper's first line of future work. Gecode frees the stops nearest to a random one, and
/// searches for the best other way to share them out, with Lagrangean relaxation pricing the
/// routes.
class RegionShake {
 public:
  RegionShake(const Options& options, CapacityModel& model, RouteBook& book,
              std::function<bool()> should_stop);

  /// False if it found no other way.
  bool shake(Routes& solution, Random& random);

 private:
  [[nodiscard]] Region draw_region(const Routes& solution, Random& random) const;

  CapacityModel& model_;
  RouteBook& book_;
  std::size_t stops_;
  Effort effort_;
};

}  // namespace ruta::paper
