#pragma once

#include <optional>
#include <vector>

#include "ruta/experiment/measures.hpp"
#include "ruta/experiment/results.hpp"

namespace ruta::experiment {

/// One configuration's values of a measure.
struct Observations {
  /// Of those present.
  [[nodiscard]] Sample sample() const;
  /// If so, the configuration is left out of what the others are compared on.
  [[nodiscard]] bool is_empty() const;

  /// One for each instance: the median over the seeds, whose runs are not independent trials. A
  /// part of one instance has one for each seed. A time-out is infinitely bad, and a value is
  /// absent where nothing was measured.
  std::vector<std::optional<double>> values;
  int time_outs = 0;  ///< Counted by run.
};

/// In the order of the configurations.
std::vector<Observations> observe(const PartResults& part, const Measure& measure);

/// How many times as bad `value` is as `other`: 0 or infinite if just one of them timed out.
double times_as_bad(const Measure& measure, double value, double other);

}  // namespace ruta::experiment
