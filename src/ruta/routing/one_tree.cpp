#include "ruta/routing/one_tree.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace ruta::routing {
namespace {

constexpr Cost no_edge = std::numeric_limits<Cost>::max();

}  // namespace

bool OneTree::span(const Graph& graph, const CostVector& multipliers,
                   const Neighbours& neighbours) {
  link_depot(graph, multipliers);
  if (neighbours.empty()) {
    span_all_edges(graph, multipliers);
  } else {
    span_listed_edges(graph, multipliers, neighbours);
  }
  return std::ssize(links_) == graph.nodes() - 1 && evaluate(multipliers);
}

void OneTree::link_depot(const Graph& graph, const CostVector& multipliers) {
  Link lightest{no_edge};
  closing_ = lightest;
  for (int node = 1; node < graph.nodes(); ++node) {
    const Link link{graph.weight(0, node) - multipliers[0] - multipliers[node], node, 0};
    if (link.weight < lightest.weight) {
      closing_ = std::exchange(lightest, link);
    } else if (link.weight < closing_.weight) {
      closing_ = link;
    }
  }
  links_.assign(1, lightest);
}

// Prim's algorithm in place: the links from `joined` on are those of the nodes still outside.
void OneTree::span_all_edges(const Graph& graph, const CostVector& multipliers) {
  const int count = graph.nodes() - 1;
  links_.resize(count);
  for (int i = 1; i < count; ++i) {
    links_[i] = {no_edge, i < links_[0].node ? i : i + 1};
  }
  for (int joined = 1; joined < count; ++joined) {
    const int last = links_[joined - 1].node;
    const Cost own = multipliers[last];
    int nearest = joined;
    Cost least = no_edge;
    for (int i = joined; i < count; ++i) {
      Link& link = links_[i];
      const Cost offered = graph.weight(last, link.node) - own - multipliers[link.node];
      const Cost weight = std::min(offered, link.weight);
      // Arithmetic, because a branch here is mispredicted too often.
      link.parent += (last - link.parent) * static_cast<int>(offered < link.weight);
      link.weight = weight;
      nearest = weight < least ? i : nearest;
      least = std::min(weight, least);
    }
    std::swap(links_[joined], links_[nearest]);
  }
}

// Prim's algorithm on a sparse graph, where the frontier is too short to need a heap.
void OneTree::span_listed_edges(const Graph& graph, const CostVector& multipliers,
                                const Neighbours& neighbours) {
  constexpr int unseen = -1;
  constexpr int joined = -2;
  slot_.assign(graph.nodes(), unseen);
  slot_[0] = slot_[links_[0].node] = joined;
  frontier_.clear();
  while (true) {
    const int last = links_.back().node;
    for (const int node : neighbours[last]) {
      if (slot_[node] == joined || Graph::is_forbidden(graph.weight(last, node))) {
        continue;
      }
      const Link link{graph.weight(last, node) - multipliers[last] - multipliers[node], node, last};
      if (slot_[node] == unseen) {
        slot_[node] = static_cast<int>(frontier_.size());
        frontier_.push_back(link);
      } else if (link.weight < frontier_[slot_[node]].weight) {
        frontier_[slot_[node]] = link;
      }
    }
    if (frontier_.empty()) {
      return;
    }
    const auto nearest = std::ranges::min_element(frontier_, {}, &Link::weight);
    links_.push_back(*nearest);
    slot_[frontier_.back().node] = slot_[nearest->node];
    slot_[nearest->node] = joined;
    *nearest = frontier_.back();
    frontier_.pop_back();
  }
}

bool OneTree::evaluate(const CostVector& multipliers) {
  value_ = 2 * multipliers.sum();
  subgradient_.setConstant(multipliers.size(), 2);
  const auto add = [&](const Link& link) {
    if (Graph::is_forbidden(link.weight)) {
      return false;
    }
    value_ += Graph::is_required(link.weight) ? link.weight + Graph::shift : link.weight;
    --subgradient_[link.node];
    --subgradient_[link.parent];
    return true;
  };
  return add(closing_) && std::ranges::all_of(links_, add);
}

void OneTree::walk(int places, std::vector<int>& order) {
  constexpr int unplaced = -1;
  parent_.resize(links_.size() + 1);
  for (const Link& link : links_) {
    parent_[link.node] = link.parent;
  }
  next_.assign(parent_.size(), unplaced);
  next_[closing_.node] = 0;
  for (int node = closing_.node; node != 0; node = parent_[node]) {
    next_[parent_[node]] = node;
  }
  for (const Link& link : links_) {
    if (next_[link.node] == unplaced) {
      next_[link.node] = std::exchange(next_[link.parent], link.node);
    }
  }
  order.assign(1, 0);
  for (int node = next_[0]; node != 0; node = next_[node]) {
    if (node < places) {
      order.push_back(node);
    }
  }
}

// An edge that enters the tree pushes out the heaviest edge on the path between its ends.
void OneTree::edge_bounds(const Graph& graph, const CostVector& multipliers,
                          CostMatrix& bounds) const {
  CostMatrix& heaviest = bounds;
  heaviest.setConstant(graph.nodes(), graph.nodes(), -Graph::shift);
  heaviest.row(0).setConstant(closing_.weight);
  heaviest.col(0).setConstant(closing_.weight);
  for (std::size_t i = 1; i < links_.size(); ++i) {
    const Link& link = links_[i];
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      const int other = links_[earlier].node;
      heaviest(link.node, other) = heaviest(other, link.node) =
          std::max(heaviest(link.parent, other), link.weight);
    }
  }
  for (int a = 0; a < graph.nodes(); ++a) {
    for (int b = 0; b < graph.nodes(); ++b) {
      const Cost in = graph.weight(a, b) - multipliers[a] - multipliers[b];
      const Cost out = heaviest(a, b);
      if (Graph::is_required(in)) {
        bounds(a, b) = value_;
      } else if (Graph::is_forbidden(in) || Graph::is_required(out)) {
        bounds(a, b) = Graph::shift;
      } else {
        bounds(a, b) = value_ + std::max(Cost{0}, in - out);
      }
    }
  }
}

}  // namespace ruta::routing
