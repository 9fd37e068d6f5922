#include "ruta/search/fast/moves/insertion_order.hpp"

#include <algorithm>
#include <array>

namespace ruta {
namespace {

/// A stable sort. A shake's few nodes are ranked by counting, which does not branch.
template <class Key>
void sort_by_key(std::vector<int>& nodes, const Key& key) {
  constexpr std::size_t few = 32;
  const std::size_t count = nodes.size();
  if (count > few) {
    std::ranges::stable_sort(nodes, {}, key);
    return;
  }
  std::array<std::int64_t, few> keys;  // NOLINT(*-member-init): written before they are read.
  std::array<int, few> unsorted;       // NOLINT(*-member-init)
  for (std::size_t index = 0; index < count; ++index) {
    unsorted[index] = nodes[index];
    // Only "no limit" is so large that it has to be clamped to make room for the index.
    keys[index] = std::clamp(key(nodes[index]), -no_limit / 16, no_limit / 16) * std::int64_t{few} +
                  static_cast<std::int64_t>(index);
  }
  std::array<std::size_t, few> ranks;  // NOLINT(*-member-init)
  for (std::size_t index = 0; index < count; ++index) {
    std::size_t rank = 0;
    for (std::size_t other = 0; other < count; ++other) rank += keys[other] < keys[index] ? 1 : 0;
    ranks[index] = rank;
  }
  for (std::size_t index = 0; index < count; ++index) nodes[ranks[index]] = unsorted[index];
}

}  // namespace

void draw_insertion_order(const Network& network, Random& random, std::vector<int>& nodes,
                          bool is_far_first) {
  using Node = Network::Node;
  const auto sort_by = [&](auto key) {
    sort_by_key(nodes, [&](int node) { return key(network[node]); });
  };
  // The weights of the first four rules are Christiaens and Vanden Berghe's.
  constexpr int far_first = 8;
  const int draw =
      is_far_first ? far_first : random.below(network.instance().has_windows() ? 17 : 11);
  if (draw < 4) {
    random.shuffle(nodes);
  } else if (draw < far_first) {
    sort_by([](const Node& node) { return -node.demand; });
  } else if (draw < 10) {
    sort_by([](const Node& node) { return -node.round_trip; });
  } else if (draw < 11) {
    sort_by([](const Node& node) { return node.round_trip; });
  } else if (draw < 13) {
    sort_by([](const Node& node) { return node.due - node.opens; });
  } else if (draw < 15) {
    sort_by([](const Node& node) { return node.opens; });
  } else {
    sort_by([](const Node& node) { return -node.due; });
  }
  if (network.has(Feature::precedences)) sort_by([](const Node& node) { return Load{node.depth}; });
}

}  // namespace ruta
