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
        capacity_(std::max(0.5, static_cast<double>(vehicles.capacity(relaxation.tightest)))),
        order_(relaxation.size() - 1) {
    for (const int stop : relaxation.stop_of)
      radii_.push_back(rate_ == 0 ? 0
                                  : rate_ * measure(relaxation.instance.problem(),
                                                    relaxation.stop_of[depot], stop));
    std::iota(order_.begin(), order_.end(), 1);
    std::ranges::sort(order_, {}, [this](int node) { return radii_[node]; });
  }

  [[nodiscard]] bool has_radii() const { return rate_ > 0; }

  [[nodiscard]] double sum_of_radii() const { return std::reduce(radii_.begin(), radii_.end()); }

  /// A route of this class costs at least its nodes' prices and the trip.
  struct Prices {
    std::vector<double> of_nodes;
    double trip = unlimited;  ///< The depot's own halves of a route's first and last legs.
  };

  Prices with_share(double share) {
    Prices prices{std::vector<double>(relaxation_.size(), unlimited)};
    for (int place = 0; place < std::ssize(order_); ++place) {
      if (place % 256 == 0) goal_.poll();
      const int node = order_[place];
      const double outward = vehicles_.arc(depot, node).cost - share * radii_[node];
      const double homeward = vehicles_.arc(node, depot).cost - share * radii_[node];
      prices.trip = std::min({prices.trip, outward, homeward});
      if (load_of(node) > 1) continue;
      prices.of_nodes[node] = cheapest_legs(place, share, outward, homeward) / 2 +
                              2 * share * radii_[node] * load_of(node) - relaxation_.prize(node);
    }
    return prices;
  }

  /// As a share of the capacity.
  [[nodiscard]] double load_of(int node) const {
    return static_cast<double>(relaxation_.tightest.weight[node]) / capacity_;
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
  double capacity_;  ///< Loads are whole, so a half stands for none.
  std::vector<double> radii_;
  std::vector<int> order_;  ///< The customers by their radii.
};

/// Each node takes its cheapest class. Every route pays the least trip, and a class with a dearer
/// one spreads the rest over its load.
double bound_with_share(const Relaxation& relaxation, std::vector<RadialBound>& classes,
                        double share) {
  SafeSum bound;
  std::vector<RadialBound::Prices> prices;
  for (RadialBound& radial : classes) {
    prices.push_back(radial.with_share(share));
    bound.allow_for(radial.sum_of_radii());
  }
  bound.add(relaxation.prizes);
  const double trip = std::ranges::min_element(prices, {}, &RadialBound::Prices::trip)->trip;
  if (trip < unlimited)
    bound.add(trip * (trip < 0 ? relaxation.most_routes : relaxation.fewest_routes));
  for (const Relaxation::Row& row : relaxation.rows) {
    double least = row.is_required ? unlimited : 0;
    for (const int node : row.nodes) {
      for (std::size_t own = 0; own < classes.size(); ++own) {
        if (prices[own].trip == unlimited) continue;
        least = std::min(least, prices[own].of_nodes[node] +
                                    (prices[own].trip - trip) * classes[own].load_of(node));
      }
    }
    bound.add(least);
  }
  return bound.at_least();
}

}  // namespace

void raise_by_radii(const Relaxation& relaxation, const std::vector<VehicleClass>& classes,
                    Goal& goal) {
  std::vector<RadialBound> radials;
  for (const VehicleClass& vehicles : classes) radials.emplace_back(relaxation, vehicles, goal);
  double last = -unlimited;
  for (const double share : {0.0, 0.6, 0.85, 0.95}) {
    const double bound = bound_with_share(relaxation, radials, share);
    if (bound <= last) break;
    goal.raise(last = bound);
    if (std::ranges::none_of(radials, &RadialBound::has_radii)) break;
  }
}

}  // namespace ruta::bound
