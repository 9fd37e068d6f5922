#include "ruta/routing/graph.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace ruta::routing {
namespace {

int places_to_split(const CostMatrix& distances) {
  const auto stops = distances.rows() - 1;
  const auto between_stops = distances.bottomRightCorner(stops, stops);
  if (between_stops != between_stops.transpose()) {
    return static_cast<int>(distances.rows());
  }
  return distances.row(0) == distances.col(0).transpose() ? 0 : 1;
}

/// As many binary places as leave a tour's weight far below Graph::shift.
int precision_for(Cost longest_tour) {
  constexpr int tour_bits = 56;
  constexpr int enough = 20;
  const auto used = 64 - std::countl_zero(static_cast<std::uint64_t>(longest_tour));
  return std::clamp(tour_bits - used, 0, enough);
}

}  // namespace

void Graph::assign(const CostMatrix& distances) {
  places_ = static_cast<int>(distances.rows());
  split_ = places_to_split(distances);
  const Cost longest = distances.maxCoeff();
  precision_ = precision_for(longest * places_);
  heaviest_ = longest * unit();
  if (split_ == 0) {
    weights_ = distances * unit();
    weights_.diagonal().setConstant(shift);
    return;
  }
  weights_.setConstant(places_ + split_, places_ + split_, shift);
  for (int from = 0; from < places_; ++from) {
    for (int to = 0; to < places_; ++to) {
      const int end = arrival(to);
      if (end != from) {
        weights_(from, end) = weights_(end, from) =
            from == to ? -shift : distances(from, to) * unit();
      }
    }
  }
}

void Graph::first_multipliers(CostVector& multipliers) const {
  multipliers.setZero(nodes());
  if (split_ == 1) {
    multipliers[arrival(0)] = -std::min(2 * heaviest_, multiplier_limit());
  }
}

}  // namespace ruta::routing
