#include "ruta/experiment/observations.hpp"

#include <algorithm>
#include <cmath>

#include "ruta/problem/problem.hpp"

namespace ruta::experiment {
namespace {

bool has_reached(const Record& record, Goal goal) {
  if (record.status != Status::feasible) return false;
  if (goal == Goal::fleet) return record.fleet_proved_minimal;
  return !wanted_gap(record) || has_its_proof(record);
}

std::optional<double> observed(const Result& run, const Measure& measure, Goal goal) {
  if (!run.has_record()) return std::nullopt;
  const std::optional<double> value = measure.of(run.record);
  if (measure.sense == Sense::neutral || has_reached(run.record, goal)) return value;
  if (value && measure.sense != Sense::effort) return value;
  return measure.sense == Sense::higher ? -unlimited : unlimited;
}

}  // namespace

Sample Observations::sample() const {
  Sample present;
  for (const std::optional<double> value : values) present.add(value);
  return present;
}

bool Observations::is_empty() const {
  return std::ranges::none_of(values, [](std::optional<double> it) { return it.has_value(); });
}

std::vector<Observations> observe(const PartResults& part, const Measure& measure) {
  std::vector<Observations> all;
  for (const NamedOptions& configuration : part.spec.configurations) {
    Observations& own = all.emplace_back();
    const std::vector<Entry> entries = part.of(configuration.name);
    for (const Entry& entry : entries) {
      Observations seeds;
      for (const Result& run : entry.runs) {
        seeds.values.push_back(observed(run, measure, part.spec.goal));
        own.time_outs += static_cast<int>(std::isinf(seeds.values.back().value_or(0)));
      }
      own.values.push_back(seeds.sample().median());
      if (entries.size() == 1) own.values = seeds.values;
    }
  }
  return all;
}

double times_as_bad(const Measure& measure, double value, double other) {
  if (value == other) return 1;
  if (std::isinf(value) || std::isinf(other)) return std::isinf(value) ? unlimited : 0;
  // Nothing counts as less than the last decimal shown, so that a zero has a ratio too.
  const double least = std::pow(10, -measure.decimals);
  const double ratio = std::max(value, least) / std::max(other, least);
  return measure.sense == Sense::higher ? 1 / ratio : ratio;
}

}  // namespace ruta::experiment
