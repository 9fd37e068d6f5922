#include <gmock/gmock.h>

#include "ruta/problem/checker.hpp"

namespace ruta {
namespace {

TEST(Violations, NameTheirCodeStopAmountAndRoute) {
  const Instance instance(Problem{.stops = {{"depot", Point{}},
                                            {"heavy", Point{3, 4}, {12}},
                                            {"early", Point{6, 8}, {1}, {0, 7}},
                                            {"forgotten", Point{1, 1}, {1}}},
                                  .capacity = {10}});
  using Facts = std::tuple<Violation::Code, std::optional<int>, double, std::optional<int>>;
  std::vector<Facts> found;
  for (const Violation& it : check_plan(instance, {{1}, {2}}))
    found.emplace_back(it.code, it.stop, it.amount, it.route);
  using enum Violation::Code;
  EXPECT_THAT(found, ::testing::ElementsAre(Facts{not_served, 3, 0, std::nullopt},
                                            Facts{capacity, 0, 2, 0}, Facts{late_stop, 2, 3, 1}));
}

}  // namespace
}  // namespace ruta
