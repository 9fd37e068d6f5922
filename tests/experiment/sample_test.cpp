#include "ruta/experiment/sample.hpp"

#include <gtest/gtest.h>

namespace ruta::experiment {
namespace {

/// The expected values are those of scipy.stats.wilcoxon in SciPy 1.17.1.
void expect_test(const std::vector<double>& differences, double statistic, double p_value) {
  const SignedRankTest test = wilcoxon(differences);
  EXPECT_EQ(test.statistic, statistic);
  EXPECT_NEAR(test.p_value, p_value, 1e-12);
}

std::vector<double> every_third_negative(int pairs) {
  std::vector<double> differences;
  for (int pair = 1; pair <= pairs; ++pair) differences.push_back(pair % 3 == 0 ? -pair : pair);
  return differences;
}

TEST(Wilcoxon, TwoPairs) {
  expect_test({1, 2}, 0, 0.5);
}

TEST(Wilcoxon, Exact) {
  expect_test({6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75}, 24, 0.041259765625);
}

TEST(Wilcoxon, ExactWithTiesAndZeros) {
  expect_test({1, -1, 2, 2, 0, 3, -4, 5, 5, 0, 7}, 7.5, 0.08203125);
}

TEST(Wilcoxon, NormalWithTiesAndZeros) {
  expect_test(
      {6, 1, 2, 5, -3, 4, 0, -3, -1, -2, 2, 4, 0, 3, 5, -2, 6, 0, -3, 0, 3, 1, -1, 3, -1, -2, -1},
      84.5, 0.10183527550295579);
}

TEST(Wilcoxon, NormalWithOneZero) {
  expect_test({0, -1, -2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}, 3, 0.002976637011170516);
}

TEST(Wilcoxon, Balanced) {
  expect_test({1, -2, -3, 4}, 5, 1.0);
}

TEST(Wilcoxon, IsExactUpToFiftyPairs) {
  expect_test(every_third_negative(50), 408, 0.02616696817119646);
  expect_test(every_third_negative(51), 459, 0.055852182035584695);
}

TEST(Wilcoxon, FindsNothingWithoutADifference) {
  EXPECT_EQ(wilcoxon({0, 0, 0}).p_value, 1);
  EXPECT_EQ(wilcoxon({}).p_value, 1);
}

TEST(Sample, SkipsAbsentValuesAndNeedsTwoForADeviation) {
  Sample sample;
  sample.add(std::nullopt);
  EXPECT_FALSE(sample.mean());
  sample.add(1);
  EXPECT_FALSE(sample.deviation());
  sample.add(3);
  sample.add(5);
  EXPECT_EQ(sample.mean(), 3);
  EXPECT_EQ(sample.deviation(), 2);
  EXPECT_EQ(sample.least(), 1);
  EXPECT_EQ(sample.most(), 5);
}

}  // namespace
}  // namespace ruta::experiment
