#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "ruta/evaluation/splice.hpp"

namespace ruta {

/// For a loop over nodes from the last to the first.
struct Backwards {
  std::span<const int> nodes;

  [[nodiscard]] auto begin() const { return nodes.rbegin(); }
  [[nodiscard]] auto end() const { return nodes.rend(); }
};

/// A route, and how much of it is as it was when its nodes were last summarised.
struct RouteChange {
  int kind = 0;
  std::span<const int> nodes;
  std::size_t kept_heads = 0;  ///< So many of its first nodes still end the same heads.
  std::size_t kept_tails = 0;  ///< So many of its last still begin the same tails.

  [[nodiscard]] std::span<const int> new_heads() const { return nodes.subspan(kept_heads); }
  [[nodiscard]] std::span<const int> new_tails() const {
    return nodes.first(nodes.size() - kept_tails);
  }
  /// The route, cut where it has changed, which is where the next move is likely to ask.
  [[nodiscard]] Splice as_splice() const {
    return {kind, last_kept_head(), {}, kept_heads == nodes.size() ? kind : nodes[kept_heads]};
  }
  /// The node before the first of new_heads(), and that after the last of new_tails().
  [[nodiscard]] int last_kept_head() const {
    return kept_heads == 0 ? kind : nodes[kept_heads - 1];
  }
  [[nodiscard]] int first_kept_tail() const {
    return kept_tails == 0 ? kind : nodes[nodes.size() - kept_tails];
  }
};

/// The order of the nodes in the routes that were last summarised.
class RouteLinks {
 public:
  /// The first `depots` nodes are the ends of routes.
  RouteLinks(int size, int depots) : depots_(depots), links_(size) {}

  [[nodiscard]] int before(int node) const { return links_[node].before; }
  [[nodiscard]] int after(int node) const { return links_[node].after; }

  /// Takes note of a route that is not empty. A leg is as it was only if both its ends say so:
  /// either may have been on another route since.
  RouteChange note(int kind, std::span<const int> nodes) {
    RouteChange change{kind, nodes, nodes.size(), nodes.size()};
    const std::size_t count = nodes.size();
    for (std::size_t leg = 0; leg <= count; ++leg) {
      const int from = leg == 0 ? kind : nodes[leg - 1];
      const int to = leg == count ? kind : nodes[leg];
      if ((leg == 0 || after(from) == to) && (leg == count || before(to) == from)) continue;
      links_[from].after = to;
      links_[to].before = from;
      change.kept_heads = std::min(change.kept_heads, leg);
      change.kept_tails = count - leg;
    }
    return change;
  }

  /// For a node on no route whose own terms have changed: no summary through it is kept.
  void forget(int node) { links_[node] = {}; }

  /// Lists a splice's nodes, with its kind's depot node at either end.
  void spell_out(const Splice& splice, std::vector<int>& nodes) const {
    nodes.clear();
    for (int node = splice.head; node >= depots_; node = before(node)) nodes.push_back(node);
    nodes.push_back(splice.kind);
    std::ranges::reverse(nodes);
    nodes.insert(nodes.end(), splice.middle.begin(), splice.middle.end());
    for (int node = splice.tail; node >= depots_; node = after(node)) nodes.push_back(node);
    nodes.push_back(splice.kind);
  }

 private:
  struct Link {
    int before = -1;
    int after = -1;
  };

  int depots_;
  std::vector<Link> links_;
};

}  // namespace ruta
