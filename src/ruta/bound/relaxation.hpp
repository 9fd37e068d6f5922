#pragma once

#include <vector>

#include "ruta/problem/instance.hpp"

namespace ruta::bound {

/// Stands for a route's start or its end. The customers are the nodes from 1.
inline constexpr int depot = 0;

/// So many customers with no load can all be each other's neighbours.
inline constexpr int most_weightless = 8;

/// Nodes in order, without the depot.
using Path = std::vector<int>;

/// One kind of load, in one direction: what vehicles bring to the nodes, or what they take away.
struct Freight {
  std::vector<Load> weight;    ///< By node: what comes from the depot, or goes there.
  std::vector<Load> shipped;   ///< By node: what comes from its partner, or goes there.
  std::vector<Load> capacity;  ///< By kind of vehicle.
};

/// The customers as every bound takes them: in rows of which a plan serves one node, or one at
/// most. Whatever is left out here can only make plans dearer.
struct Relaxation {
  Relaxation(const Instance& problem, int routes);

  [[nodiscard]] int size() const { return static_cast<int>(stop_of.size()); }
  [[nodiscard]] const Stop& stop(int node) const { return instance.problem().stops[stop_of[node]]; }
  [[nodiscard]] double prize(int node) const { return node == depot ? 0 : stop(node).prize; }
  /// Whether every plan serves this very node.
  [[nodiscard]] bool is_required(int node) const {
    return rows[row_of[node]].is_required && rows[row_of[node]].nodes.size() == 1;
  }
  /// The other end of its shipment, or else the depot.
  [[nodiscard]] int partner(int node) const {
    const int other = node == depot ? -1 : instance.partner(stop_of[node]);
    return other < 0 ? depot : node_of[other];
  }
  [[nodiscard]] Route stops_of(const Path& path) const;

  struct Row {
    std::vector<int> nodes;
    bool is_required = true;
  };

  const Instance& instance;
  std::vector<int> stop_of;  ///< By node. Nodes that are near in number are near on the map.
  std::vector<int> node_of;  ///< By stop; `depot` for any depot.
  std::vector<Row> rows;
  std::vector<int> row_of;
  double prizes = 0;  ///< A plan costs this, and its routes less the prizes that they take.

  /// Those that can fill a vehicle. The count of stops is one too.
  std::vector<Freight> freights;
  Freight tightest;
  // The searches for routes keep to the tightest freight alone, without its shipments.
  std::vector<Load> weight;    ///< By node, and at least 1.
  std::vector<Load> capacity;  ///< By kind of vehicle.
  Load largest_capacity = 0;
  Load total_weight = 0;
  int most_stops = 0;  ///< On one route.

  // A vehicle that reloads counts as one for each of its trips.
  int fewest_routes = 0;
  int most_routes = 0;

  /// Whether, of two orders of the same stops that end alike, one that is no dearer and no later
  /// is as good in every way.
  bool cheapest_order_serves = false;

 private:
  void number_nodes();
  void form_rows();
  void weigh();
};

}  // namespace ruta::bound
