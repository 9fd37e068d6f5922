#pragma once

#include <cstdint>
#include <vector>

#include "ruta/bound/master/cuts.hpp"
#include "ruta/bound/vehicle_class.hpp"

// What a path remembers of the nodes that it has met.
namespace ruta::bound {

/// The ng-route relaxation (Baldacci, Mingozzi and Roberti 2011): a path may come back to a node
/// only after it has passed one that does not have that node for a neighbour.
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
  bool grow(const Shares& support);

 private:
  void add(int node, int other);

  std::vector<std::vector<int>> lists_;
  std::vector<std::uint8_t> places_;  ///< By node, then node.
};

/// The problem's rules, as far as a path can keep them in 64 bits. On a large problem, none: they
/// would let too few paths dominate others.
class RuleMemory {
 public:
  using Nodes = std::uint64_t;

  struct State {
    Nodes counted = 0;  ///< Those met that an "apart" or an "at most" limits.
    Nodes waiting = 0;  ///< Those met that still lack a companion.
  };

  explicit RuleMemory(const Relaxation& relaxation);

  [[nodiscard]] bool is_empty() const { return limits_.empty() && bonds_.empty(); }
  /// Each is the nodes that ride together; no two share one.
  [[nodiscard]] const std::vector<Path>& parties() const { return parties_; }
  /// False if the path may not go on to the node.
  bool visit(State& state, int node) const {
    return bits_[node] == 0 || visit_ruled(state, bits_[node]);
  }
  /// What the other part of the route must be waiting with.
  [[nodiscard]] Nodes companions(Nodes waiting) const;
  [[nodiscard]] Load weight_of(Nodes nodes) const;
  [[nodiscard]] bool keeps_limits(Nodes one, Nodes other) const;
  [[nodiscard]] bool allow(const Path& path) const;

 private:
  bool visit_ruled(State& state, Nodes bit) const;
  void add_bond(Nodes members);

  std::vector<Nodes> bits_;
  std::vector<Load> weights_;  ///< By bit.
  std::vector<std::pair<Nodes, int>> limits_;
  Nodes limited_ = 0;
  std::vector<Nodes> bonds_;
  std::vector<Path> parties_;
};

}  // namespace ruta::bound
