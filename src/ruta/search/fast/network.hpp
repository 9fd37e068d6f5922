#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/search/fast/neighbours.hpp"

namespace ruta {

/// The depot and some of an instance's customers, laid out for the search's inner loop. Node 0 is
/// the depot. Read-only, so threads share it.
class Network {
 public:
  static constexpr std::size_t most_tabulated = 3500;

  struct Node {
    int stop = 0;     ///< Its position in the instance.
    int partner = 0;  ///< The other end of its shipment, or 0.
    bool is_pickup = false;
    Load demand = 0;  ///< In the first dimension.
    Cost round_trip = 0;
    Time opens = 0;
    Time closes = 0;
    Time service = 0;
  };

  /// Numbers the customers as these routes visit them, so that near stops are near in memory.
  Network(const Instance& instance, const Routes& routes);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] int size() const { return static_cast<int>(size_); }
  /// In the first dimension. Without loads it is 0, like every demand.
  [[nodiscard]] Load capacity() const {
    return instance_.dimensions() > 0 ? instance_.capacity(0) : 0;
  }
  [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
  [[nodiscard]] std::span<const int> neighbours(int node) const { return neighbours_.of(node); }
  [[nodiscard]] std::span<const int> nearest(int node, std::size_t most) const {
    return neighbours(node).first(std::min(most, neighbours(node).size()));
  }
  /// The nodes that must share this node's vehicle, by shipments and rules, form a ring.
  [[nodiscard]] int next_companion(int node) const { return next_companion_[node]; }
  [[nodiscard]] bool has_companions() const { return has_companions_; }

  [[nodiscard]] Cost distance(int from, int to) const {
    if (from_rows_.empty()) return instance_.distance(nodes_[from].stop, nodes_[to].stop);
    return from_rows_[from * size_ + to];
  }

  [[nodiscard]] Time travel_time(int from, int to) const {
    if (time_rows_.empty()) return instance_.travel_time(nodes_[from].stop, nodes_[to].stop);
    return time_rows_[from * size_ + to];
  }

  [[nodiscard]] bool is_tabulated() const { return !from_rows_.empty(); }
  [[nodiscard]] std::int32_t tabulated(int from, int to) const {
    return from_rows_[from * size_ + to];
  }
  /// The distances from and to a node of a tabulated network, by the other node.
  [[nodiscard]] const std::int32_t* row_from(int node) const { return &from_rows_[node * size_]; }
  [[nodiscard]] const std::int32_t* row_to(int node) const {
    return to_rows_.empty() ? row_from(node) : &to_rows_[node * size_];
  }

  /// Calls use(to_node, from_node) with the quickest functions for the distances to and from one
  /// node, so that a loop over other nodes does not choose again at each.
  template <class Use>
  auto with_distances(int node, const Use& use) const {
    if (from_rows_.empty()) {
      return use([&](int from) { return distance(from, node); },
                 [&](int to) { return distance(node, to); });
    }
    const auto reader = [](const std::int32_t* row) {
      return [row](int other) -> Cost { return row[other]; };
    };
    return use(reader(row_to(node)), reader(row_from(node)));
  }

  [[nodiscard]] int node_of(int stop) const { return node_of_.at(stop); }
  [[nodiscard]] Route to_nodes(Route stops) const;
  [[nodiscard]] Route to_stops(Route nodes) const;
  [[nodiscard]] Routes to_nodes(Routes routes) const;
  [[nodiscard]] Routes to_stops(Routes routes) const;
  [[nodiscard]] Cost length(const Route& nodes) const;

 private:
  void add_node(int stop);
  void tabulate();
  void link_companions();

  const Instance& instance_;
  std::size_t size_ = 0;
  std::vector<Node> nodes_;
  std::unordered_map<int, int> node_of_;
  Neighbours neighbours_;
  std::vector<int> next_companion_;
  bool has_companions_ = false;
  // Each is empty where it is not needed, would be too large, or could not hold the values.
  std::vector<std::int32_t> from_rows_;
  std::vector<std::int32_t> to_rows_;
  std::vector<Time> time_rows_;
};

}  // namespace ruta
