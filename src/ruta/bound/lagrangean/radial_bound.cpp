#include "ruta/bound/lagrangean/radial_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ruta/problem/metric.hpp"

namespace ruta::bound {
namespace {

/// A leg is split into a share of the radius that it crosses, and the rest. The first parts of a
/// route come to twice that share of its greatest radius, whatever the radii are.
class RadialBound {
 public:
  RadialBound(const Relaxation& relaxation, const VehicleClass& vehicles, Goal& goal)
      : relaxation_(relaxation),
        vehicles_(vehicles),
        goal_(goal),
        rate_(vehicles.least_rate()),
        order_(relaxation.size() - 1) {
    for (const int stop : relaxation.stop_of)
      radii_.push_back(rate_ == 0 ? 0
                                  : rate_ * measure(relaxation.instance.problem(),
                                                    relaxation.stop_of[depot], stop));
    std::iota(order_.begin(), order_.end(), 1);
    std::ranges::sort(order_, {}, [this](int node) { return radii_[node]; });
  }

  [[nodiscard]] bool has_radii() const { return rate_ > 0; }

  double with_share(double share) {
    std::vector<double> prices(relaxation_.size());
    double trip = unlimited;  // The depot's own halves of a route's first and last legs.
    for (int place = 0; place < std::ssize(order_); ++place) {
      if (place % 256 == 0) goal_.poll();
      const int node = order_[place];
      const double outward = vehicles_.arc(depot, node).cost - share * radii_[node];
      const double homeward = vehicles_.arc(node, depot).cost - share * radii_[node];
      trip = std::min({trip, outward, homeward});
      const double load =
          static_cast<double>(relaxation_.weight[node]) / static_cast<double>(vehicles_.capacity());
      prices[node] = cheapest_legs(place, share, outward, homeward) / 2 +
                     2 * share * radii_[node] * load - relaxation_.prize(node);
    }
    SafeSum bound;
    bound.add(relaxation_.prizes);
    if (trip < unlimited)
      bound.add(trip * (trip < 0 ? relaxation_.most_routes : relaxation_.fewest_routes));
    for (const Relaxation::Row& row : relaxation_.rows) {
      double least = row.is_required ? unlimited : 0;
      for (const int node : row.nodes) least = std::min(least, prices[node]);
      bound.add(least);
    }
    bound.allow_for(std::reduce(radii_.begin(), radii_.end()));
    return bound.at_least();
  }

 private:
  /// The least sum of what is left of two different legs at the node.
  [[nodiscard]] double cheapest_legs(int place, double share, double outward,
                                     double homeward) const {
    const int node = order_[place];
    double first = std::min(outward, homeward);
    double second = std::max(outward, homeward);
    for (const int step : {-1, 1}) {
      for (int next = place + step; next >= 0 && next < std::ssize(order_); next += step) {
        const int other = order_[next];
        const double crossed = std::abs(radii_[node] - radii_[other]);
        // The triangle inequality holds but for the rounding of three distances.
        if (has_radii() && (1 - share) * crossed - 3 * rate_ >= second) break;
        double cost = vehicles_.leg(node, other).cost;
        if (!vehicles_.is_symmetric()) cost = std::min(cost, vehicles_.leg(other, node).cost);
        second = std::min(second, cost - share * crossed);
        if (second < first) std::swap(first, second);
      }
    }
    return first + second;
  }

  const Relaxation& relaxation_;
  const VehicleClass& vehicles_;
  Goal& goal_;
  double rate_;
  std::vector<double> radii_;
  std::vector<int> order_;  ///< The customers by their radii.
};

}  // namespace

void raise_by_radii(const Relaxation& relaxation, const VehicleClass& vehicles, Goal& goal) {
  RadialBound radial(relaxation, vehicles, goal);
  double last = -unlimited;
  for (const double share : {0.0, 0.6, 0.85, 0.95}) {
    const double bound = radial.with_share(share);
    if (bound <= last) break;
    goal.raise(last = bound);
    if (!radial.has_radii()) break;
  }
}

}  // namespace ruta::bound
