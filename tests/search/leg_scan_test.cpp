#include "ruta/search/fast/leg_scan.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <vector>

#include "ruta/search/random.hpp"

namespace ruta {
namespace {

void expect_the_plain_minimum(unsigned seed) {
  constexpr int nodes = 50;
  Random random(seed);
  std::vector<std::int32_t> to_node(nodes);
  std::vector<std::int32_t> from_node(nodes);
  std::ranges::generate(to_node, [&] { return 100 + random.below(100); });
  std::ranges::generate(from_node, [&] { return 100 + random.below(100); });
  const LegQuery query{to_node.data(), from_node.data(), 9, 3, 1, 4};

  LegColumns legs;
  legs.count = 2 + random.below(200);
  std::vector<int> costs;
  std::ranges::generate(legs.node, [&] { return random.below(nodes); });
  legs.cost[legs.count - 1] = LegColumns::gap;
  for (int leg = 0; leg < legs.count - 1; ++leg) {
    const int cost = random.below(200);
    legs.cost[leg] = static_cast<float>(cost);
    legs.trip[leg] = random.below(3);
    legs.room[leg] = random.below(15);
    const int room = std::max(0, legs.room[leg] - (legs.trip[leg] == 1 ? 4 : 0));
    costs.push_back(to_node[legs.node[leg]] + from_node[legs.node[leg + 1]] - cost +
                    3 * std::max(0, 9 - room));
  }
  EXPECT_EQ(cheapest_leg(legs, query), std::ranges::min_element(costs) - costs.begin()) << seed;
}

TEST(LegScan, EqualsAPlainLoopOnEveryInstructionSet) {
  const auto supported = hwy::SupportedTargets();
  // The lowest bit is the best set, so each round forbids the one just tried.
  for (auto left = supported; left != 0; left &= left - 1) {
    hwy::SetSupportedTargetsForTest(left);
    for (unsigned seed = 1; seed <= 200; ++seed) expect_the_plain_minimum(seed);
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace ruta
