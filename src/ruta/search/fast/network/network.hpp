#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "ruta/search/fast/network/neighbours.hpp"
#include "ruta/search/fast/network/units.hpp"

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
    Load demand = 0;  ///< In the first dimension, by LoadUnit.
    Cost round_trip = 0;
    Time opens = 0;
    Time closes = 0;
    Time service = 0;
  };

  /// The distances from one node, or to it, by the other node.
  struct Row {
    const std::int32_t* cells;  ///< Null where there is no table.
    const Network& network;
    int node;
    bool outward;

    [[gnu::always_inline]] Cost operator[](std::int64_t other) const {
      if (cells != nullptr) [[likely]] {
        return cells[other];
      }
      const auto far = static_cast<int>(other);
      return outward ? network.compute(node, far) : network.compute(far, node);
    }
  };

  /// Numbers the customers as these routes visit them, so that near stops are near in memory.
  /// Stops that must ride together are all among them, or none is.
  Network(const Instance& instance, const Routes& routes);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] int size() const { return static_cast<int>(size_); }
  [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
  [[nodiscard]] const DistanceUnit& distance_unit() const { return distance_unit_; }
  [[nodiscard]] const LoadUnit& load_unit() const { return load_unit_; }
  [[nodiscard]] bool has_shipments() const { return !instance_.problem().shipments.empty(); }
  /// Whether a detour is seldom shorter or quicker than the direct leg, so that an insertion can be
  /// taken to gain nothing.
  [[nodiscard]] bool is_metric() const { return is_metric_; }

  /// Nearest first. With windows, nearness counts the waiting or lateness between two nodes.
  [[nodiscard]] std::span<const int> neighbours(int node) const { return neighbours_.of(node); }
  [[nodiscard]] std::span<const int> nearest(int node, std::size_t most) const {
    return neighbours(node).first(std::min(most, neighbours(node).size()));
  }
  /// The nodes that rules put on one vehicle form a ring.
  [[nodiscard]] int next_companion(int node) const { return next_companion_[node]; }
  [[nodiscard]] bool has_companions() const { return has_companions_; }

  [[nodiscard]] bool is_tabulated() const { return from_rows_ != nullptr; }
  [[nodiscard, gnu::always_inline]] std::int32_t distance(int from, int to) const {
    if (is_tabulated()) [[likely]] {
      return from_rows_[from * size_ + to];
    }
    return compute(from, to);
  }
  [[nodiscard]] Row row_from(int node) const { return row(from_rows_, node, true); }
  [[nodiscard]] Row row_to(int node) const { return row(to_rows_, node, false); }
  /// Calls use(row_to, row_from), with plain pointers where there are tables, so that a loop over
  /// other nodes does not choose again at each.
  template <class Use>
  [[gnu::always_inline]] void with_rows(int node, const Use& use) const {
    if (is_tabulated()) [[likely]] {
      use(to_rows_ + node * size_, from_rows_ + node * size_);
    } else {
      use(row_to(node), row_from(node));
    }
  }

  [[nodiscard, gnu::always_inline]] Time travel_time(int from, int to) const {
    if (time_is_distance_) return distance(from, to);
    if (times_.empty()) return instance_.travel_time(nodes_[from].stop, nodes_[to].stop);
    return times_[from * size_ + to];
  }

  [[nodiscard]] bool has_stop(int stop) const { return node_of_.contains(stop); }
  [[nodiscard]] int node_of(int stop) const { return node_of_.at(stop); }
  [[nodiscard]] Route to_nodes(Route stops) const;
  [[nodiscard]] Route to_stops(Route nodes) const;
  [[nodiscard]] Routes to_nodes(Routes routes) const;
  [[nodiscard]] Routes to_stops(Routes routes) const;
  [[nodiscard]] Cost length(const Route& nodes) const;

 private:
  [[nodiscard]] Row row(const std::int32_t* table, int node, bool outward) const {
    return {table != nullptr ? table + node * size_ : nullptr, *this, node, outward};
  }
  [[nodiscard, gnu::cold, gnu::pure]] std::int32_t compute(int from, int to) const;
  void add_node(int stop);
  void tabulate();
  void find_neighbours(const Route& customers);
  [[nodiscard]] bool keeps_triangle_inequality() const;
  void link_companions();

  const Instance& instance_;
  DistanceUnit distance_unit_;
  LoadUnit load_unit_;
  bool time_is_distance_;
  bool is_metric_ = true;
  bool has_companions_ = false;
  std::size_t size_ = 0;
  std::vector<Node> nodes_;
  std::unordered_map<int, int> node_of_;
  Neighbours neighbours_;
  std::vector<int> next_companion_;
  // Each is empty where it is not needed or would be too large.
  std::vector<std::int32_t> distances_;
  std::vector<std::int32_t> transposed_;
  std::vector<Time> times_;
  const std::int32_t* from_rows_ = nullptr;
  const std::int32_t* to_rows_ = nullptr;
};

}  // namespace ruta
