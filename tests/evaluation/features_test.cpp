#include "ruta/evaluation/features.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "ruta/bound/supports.hpp"
#include "ruta/search/supports.hpp"
#include "support/oracles.hpp"

namespace ruta {
namespace {

TEST(Supports, EachSaysOnceWhatItMakesOfEveryFeature) {
  const std::vector<std::pair<const char*, Support>> all{
      {"annealing", supports::annealing},
      {"paper", supports::paper},
      {"savings", supports::savings},
      {"timed_start", supports::timed_start},
      {"stretches", supports::stretches},
      {"lin_kernighan", supports::lin_kernighan},
      {"blind_shake", supports::blind_shake},
      {"enumeration", supports::enumeration},
      {"dominance_by_sums", supports::dominance_by_sums},
      {"order_proof", supports::order_proof},
      {"relaxation", bound::supports::relaxation},
      {"cheapest_order", bound::supports::cheapest_order},
      {"whole_costs", bound::supports::whole_costs}};
  for (const auto& [name, support] : all) {
    for (int number = 0; number < static_cast<int>(Feature::count); ++number) {
      const auto has_it = [&](Features it) { return it.has(static_cast<Feature>(number)); };
      const std::array answers{support.honoured, support.relaxed, support.refused};
      EXPECT_EQ(std::ranges::count_if(answers, has_it), 1) << name << ", feature " << number;
    }
  }
}

TEST(Supports, RefuseWhatTheyDoNotName) {
  const Support support{.honoured = {Feature::loads}, .relaxed = {Feature::rules}};
  EXPECT_TRUE(support.admits({Feature::loads, Feature::rules}));
  EXPECT_EQ(support.obstacles_among({Feature::loads, Feature::wages}), Features{Feature::wages});
}

TEST(Features, AreThoseThatTheProblemUses) {
  Problem problem = testing::random_problem(1, 5);
  EXPECT_EQ(features_of(Instance(problem)), Features{Feature::loads});
  problem.stops[2].window.closes = 900;
  problem.breaks = {{10, {20, 30}}};
  problem.fleet = {{.cost_per_time = 1}, {.count = 4, .speed = 2}};
  const Instance instance(problem);
  EXPECT_EQ(features_of(instance), (Features{Feature::loads, Feature::windows, Feature::breaks,
                                             Feature::wages, Feature::own_speeds, Feature::kinds}));
  EXPECT_EQ(features_of(instance, instance.fleet()[0]),
            (Features{Feature::breaks, Feature::wages}));
}

}  // namespace
}  // namespace ruta
