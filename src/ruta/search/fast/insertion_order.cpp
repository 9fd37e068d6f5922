#include "ruta/search/fast/insertion_order.hpp"

#include <algorithm>

namespace ruta {

void draw_insertion_order(const Network& network, Random& random, std::vector<int>& nodes) {
  using Node = Network::Node;
  const auto sort_by = [&](auto key) {
    std::ranges::sort(nodes, {}, [&](int node) { return key(network[node]); });
  };
  // The weights of the first four rules are Christiaens and Vanden Berghe's.
  const int draw = random.below(network.instance().has_windows() ? 17 : 11);
  if (draw < 4) {
    random.shuffle(nodes);
  } else if (draw < 8) {
    sort_by([](const Node& node) { return -node.demand; });
  } else if (draw < 10) {
    sort_by([](const Node& node) { return -node.round_trip; });
  } else if (draw < 11) {
    sort_by([](const Node& node) { return node.round_trip; });
  } else if (draw < 13) {
    sort_by([](const Node& node) { return node.closes - node.opens; });
  } else if (draw < 15) {
    sort_by([](const Node& node) { return node.opens; });
  } else {
    sort_by([](const Node& node) { return -node.closes; });
  }
}

}  // namespace ruta
