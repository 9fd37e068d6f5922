#pragma once

#include <span>
#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Some routes of one parent, the donor, that serve nearly the same nodes as some of the other, the
/// receiver. VehicleRoutes are known by their index in their parent.
class RouteSelection {
 public:
  RouteSelection(const Network& network, const VehicleRoutes& receiver, const VehicleRoutes& donor);

  /// Starts afresh from the donor's route through a node, and adds routes up to `size`, each chosen
  /// to leave few of the receiver's half taken. False if the receiver has that first route too.
  bool grow(int node, int size, Random& random);

  /// Of the donor.
  [[nodiscard]] std::span<const int> routes() const { return routes_; }
  /// Whether they serve the node, or one of its alternatives.
  [[nodiscard]] bool has(int node) const {
    return in_donor_[node] >= 0 && is_selected_[in_donor_[node]] != 0;
  }
  /// The receiver's routes that would lose nodes, and how many each.
  [[nodiscard]] std::span<const int> losers() const { return losers_; }
  [[nodiscard]] int taken(int loser) const { return taken_[loser]; }
  /// The same for the same routes of both parents.
  [[nodiscard]] std::uint64_t signature() const;

 private:
  [[nodiscard]] int stops(int loser) const { return static_cast<int>(receiver_[loser].size()); }
  [[nodiscard]] bool is_shared(const VehicleRoute& route) const;
  int draw_adjacent_route(Random& random) const;
  int added_mismatch(int route);
  void add(int route);

  const Network& network_;
  const VehicleRoutes& receiver_;
  const VehicleRoutes& donor_;
  std::vector<int> in_receiver_;  ///< Each node's route.
  std::vector<int> in_donor_;
  std::vector<char> is_selected_;
  std::vector<int> routes_;
  std::vector<int> taken_;
  std::vector<int> losers_;
};

}  // namespace ruta
