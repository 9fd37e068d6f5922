#include "ruta/experiment/results.hpp"

#include <algorithm>
#include <iterator>

#include "ruta/experiment/measures.hpp"

namespace ruta::experiment {
namespace {

/// By the record, since a run that is given no rounding takes its format's.
bool rounds_otherwise(const Result& run, const InstanceFile& instance) {
  const std::string listed = instance.listing.text("rounding");
  const auto option = run.record.options.find("rounding");
  if (listed.empty() || option == run.record.options.end()) return false;
  const auto* used = std::get_if<std::string>(&option->second);
  return used != nullptr && *used != listed;
}

}  // namespace

std::optional<double> gap(std::optional<double> cost, std::optional<double> reference) {
  if (!cost || !reference || *reference <= 0) {
    return std::nullopt;
  }
  return 100 * (*cost - *reference) / *reference;
}

bool reaches(double cost, double reference) {
  return cost < reference + 0.01;
}

Sample Entry::sample(const std::string& measure) const {
  Sample values;
  for (const Result& run : runs) {
    if (run.has_record()) {
      values.add(measure_named(measure).of(run.record));
    }
  }
  return values;
}

Sample Entry::gaps() const {
  Sample values;
  for (const double cost : sample("cost").values) {
    values.add(gap(cost, reference));
  }
  return values;
}

int Entry::count(Outcome outcome) const {
  return static_cast<int>(std::ranges::count(runs, outcome, &Result::outcome));
}

std::vector<Entry> PartResults::of(const std::string& configuration) const {
  std::vector<Entry> chosen;
  std::ranges::copy_if(entries, std::back_inserter(chosen),
                       [&](const Entry& entry) { return entry.configuration == configuration; });
  return chosen;
}

PartResults load_results(const Part& part, const Store& store) {
  PartResults results{part.spec, {}};
  std::map<std::string, Sample> costs;
  auto trial = part.trials.begin();
  for (const InstanceFile& instance : part.instances) {
    for (const NamedOptions& configuration : part.spec.configurations) {
      Entry entry{instance, configuration.name, trial->best_known};
      while (entry.runs.size() < part.spec.seeds.size()) {
        entry.runs.push_back(store.load(*trial++));
        if (rounds_otherwise(entry.runs.back(), instance)) entry.reference.reset();
      }
      entry.reference_is_best_known = entry.reference.has_value();
      costs[instance.name].add(entry.sample("cost").least());
      results.entries.push_back(entry);
    }
  }
  for (const Trial& rival : part.rivals) {
    if (const Result run = store.load(rival); run.solved())
      costs[rival.instance].add(run.record.cost);
  }
  for (Entry& entry : results.entries) {
    if (!entry.reference) {
      entry.reference = costs[entry.instance.name].least();
    }
  }
  return results;
}

}  // namespace ruta::experiment
