#pragma once

#include <cstdint>
#include <vector>

#include "ruta/bound/master/cuts.hpp"
#include "ruta/bound/vehicle_class.hpp"

// What a path remembers of the nodes that it has met.
namespace ruta::bound {

/// The ng-route relaxation (Baldacci, Mingozzi and Roberti 2011): a path may come back to a node only
/// after it has passed one that does not have that node for a neighbour.
class Neighbourhoods {
 public:
  /// Some of a node's neighbours, by their places in its list. Bit 0 is the node itself.
  using Memory = std::uint32_t;

  Neighbourhoods(const Relaxation& relaxation, const VehicleClass& vehicles);

  [[nodiscard]] const std::vector<int>& of(int node) const { return lists_[node]; }
  /// None if `other` is no neighbour of the node.
  [[nodiscard]] Memory bit(int node, int other) const {
    return static_cast<Memory>(std::uint64_t{1} << places_[node * lists_.size() + other]);
  }
  /// What `to` would remember of it, without itself.
  [[nodiscard]] Memory carry(Memory memory, int from, int to) const;

  [[nodiscard]] bool allow(const Path& path) const;
  /// Forbids the shorter cycles of these routes, and says whether it did any.
  bool grow(const Support& support);

 private:
  void add(int node, int other);

  std::vector<std::vector<int>> lists_;
  std::vector<std::uint8_t> places_;  ///< By node, then node.
};

/// As many of the problem's rules as 64 nodes allow. A path remembers those nodes for good.
class RuleMemory {
 public:
  using Visited = std::uint64_t;

  explicit RuleMemory(const Relaxation& relaxation);

  [[nodiscard]] bool is_empty() const { return limits_.empty() && bonds_.empty(); }
  [[nodiscard]] Visited bit(int node) const { return bits_[node]; }
  /// Whether one route may have both parts.
  [[nodiscard]] bool may_join(Visited one, Visited other) const;
  /// Those that still lack a companion.
  [[nodiscard]] Visited waiting(Visited visited) const;
  [[nodiscard]] bool allow(const Path& path) const;

 private:
  std::vector<Visited> bits_;
  std::vector<std::pair<Visited, int>> limits_;
  std::vector<Visited> bonds_;
};

}  // namespace ruta::bound
