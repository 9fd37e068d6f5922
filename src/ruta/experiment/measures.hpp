#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ruta/problem/record.hpp"

namespace ruta::experiment {

enum class Sense {
  effort,  ///< Less is better, but says nothing of a run that did not reach its goal.
  lower,   ///< Less is better.
  higher,
  neutral,
};

/// A number that can be read from a run's record, unless that run has none.
struct Measure {
  const char* name;     ///< In specs and in runs.csv.
  const char* heading;  ///< In tables and on axes.
  int decimals;
  std::optional<double> (*of)(const Record&);
  Sense sense = Sense::effort;
};

/// The run's option `gap`.
std::optional<double> wanted_gap(const Record& record);
/// Whether the plan is proved as close to optimal as was asked; if nothing was, optimal.
bool has_its_proof(const Record& record);

std::vector<std::string> measure_names();

/// The name must be one of measure_names().
const Measure& measure_named(const std::string& name);

}  // namespace ruta::experiment
