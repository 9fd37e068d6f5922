#pragma once

#include <optional>
#include <vector>

namespace ruta::experiment {

/// Observations of one quantity. A statistic is absent when there are too few for it.
struct Sample {
  /// Leaves out an absent value.
  void add(std::optional<double> value);

  [[nodiscard]] std::optional<double> mean() const;
  [[nodiscard]] std::optional<double> least() const;
  [[nodiscard]] std::optional<double> most() const;
  /// The sample standard deviation.
  [[nodiscard]] std::optional<double> deviation() const;

  std::vector<double> values;
};

struct SignedRankTest {
  double statistic = 0;  ///< The smaller of the two sums of ranks.
  double p_value = 1;    ///< Two-sided.
};

/// Wilcoxon's test on paired differences, as scipy.stats.wilcoxon does it by default: zeros are
/// dropped and ties share their rank. It is exact up to 50 pairs, or 13 if there are zeros or ties,
/// and beyond that uses the normal approximation, corrected for ties but not for continuity.
SignedRankTest wilcoxon(std::vector<double> differences);

}  // namespace ruta::experiment
