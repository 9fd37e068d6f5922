#pragma once

#include <span>
#include <vector>

#include "ruta/search/fast/plan.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Some routes of a donor that serve nearly the same nodes as some trips of a plan, the stock.
class Scion {
 public:
  Scion(const Network& network, const Plan& stock, const Routes& donor);

  /// Starts afresh from the donor's route through a node, and adds routes up to `size`, each chosen
  /// to leave few of the stock's trips half taken. False if the stock has that first route too.
  bool grow(int node, int size, Random& random);

  /// By their index in the donor.
  [[nodiscard]] std::span<const int> routes() const { return routes_; }
  [[nodiscard]] bool has(int node) const { return has_route_[route_of_[node]] != 0; }
  /// The stock's trips that would lose nodes, and how many each.
  [[nodiscard]] std::span<const int> trips() const { return trips_; }
  [[nodiscard]] int taken(int trip) const { return taken_[trip]; }
  /// The same for the same routes on the same trips.
  [[nodiscard]] std::uint64_t signature() const;

 private:
  [[nodiscard]] bool is_shared(const Route& route) const;
  int draw_adjacent_route(Random& random) const;
  int added_mismatch(int route);
  void add(int route);

  const Network& network_;
  const Plan& stock_;
  const Routes& donor_;
  std::vector<int> route_of_;
  std::vector<char> has_route_;
  std::vector<int> routes_;
  std::vector<int> taken_;
  std::vector<int> trips_;
};

}  // namespace ruta
