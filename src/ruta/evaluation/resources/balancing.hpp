#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/penalties.hpp"
#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// The largest of the routes' measures gives a move on any other route no slope to follow. So the
/// search has a smooth maximum in its place, which is a sum over the routes: each pays a charge
/// that grows exponentially toward a common level, and at the full weight beyond it.
struct BalanceLevel {
  /// That at which these routes' slopes add up to the weight. `coarseness` is in stops, of which
  /// the routes have so many.
  static BalanceLevel of(std::span<const double> measures, int stops, double coarseness);

  double level = unlimited;
  double softness = 1;  ///< A route so far below the level has 1/e of the slope.
};

/// Measures routes as Problem::balance says, in the user's units, and charges for them.
class Balancing {
 public:
  explicit Balancing(const Network& network);

  /// The timing of the route tells its duration, and this does not.
  [[nodiscard]] bool is_by_duration() const { return is_by_duration_; }
  /// For a node of a split order that is on no route.
  void set_units(int node, Load units);
  void update(const RouteChange& route);
  [[nodiscard]] double measure(const Splice& splice) const;
  [[nodiscard]] double measure(Time duration) const {
    return per_time_ * static_cast<double>(duration);
  }

  void set_level(BalanceLevel level);
  /// In the search's units, as are the next two. Without a level it is 0.
  [[nodiscard]] double charge(double measure) const {
    return summable(uncut_charge(measure) - of_nothing_);
  }
  [[nodiscard]] double slope(double measure) const {
    return weight_ * std::exp(std::min(0.0, (measure - level_.level) / level_.softness));
  }
  [[nodiscard]] double true_cost(double largest) const { return weight_ * largest; }
  /// What the node adds to a measure at least, and what a unit of length does.
  [[nodiscard]] double of_node(int node) const { return of_node_[node]; }
  [[nodiscard]] double per_length() const { return per_length_; }

 private:
  [[nodiscard]] double uncut_charge(double measure) const {
    const double above = (measure - level_.level) / level_.softness;
    return weight_ * level_.softness * (above < 0 ? std::exp(above) : 1 + above);
  }
  [[nodiscard]] double leg(int kind, int from, int to) const;

  const Network& network_;
  bool is_by_duration_;
  bool reads_own_legs_;
  double weight_;
  double per_time_;
  double per_length_ = 0;
  BalanceLevel level_;
  double of_nothing_ = 0;
  std::vector<double> of_node_;
  std::vector<double> heads_;
  std::vector<double> rests_;  ///< Of the route after each node.
};

}  // namespace ruta
