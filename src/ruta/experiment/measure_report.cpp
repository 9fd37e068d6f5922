#include "ruta/experiment/measure_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "ruta/experiment/observations.hpp"
#include "ruta/experiment/part_plots.hpp"
#include "ruta/experiment/text.hpp"

namespace ruta::experiment {
namespace {

constexpr double significance = 0.05;

std::string value_cell(std::optional<double> value, int decimals) {
  return std::isinf(value.value_or(0)) ? "time-out" : fixed(value, decimals);
}

/// Adds three cells: an estimate and the ends of its interval.
void add_estimate(Cells& row, std::optional<double> value, std::optional<Interval> interval,
                  int decimals) {
  row.push_back(value_cell(value, decimals));
  row.push_back(interval ? value_cell(interval->low, decimals) : "");
  row.push_back(interval ? value_cell(interval->high, decimals) : "");
}

/// A mean over each configuration's own successes would flatter those that fail the hard cases.
Sample where_all_finished(const Observations& own, const std::vector<Observations>& all) {
  Sample common;
  for (std::size_t unit = 0; const std::optional<double> value : own.values) {
    const auto finished = [&](const Observations& any) {
      return std::isfinite(any.values[unit].value_or(unlimited));
    };
    if (std::ranges::all_of(all, finished)) common.add(value);
    ++unit;
  }
  return common;
}

/// Student's interval knows nothing of the values' range, but no count or time is negative.
std::optional<Interval> interval_of_mean(const Sample& sample) {
  std::optional<Interval> interval = sample.interval_of_mean();
  if (interval && sample.least() >= 0) interval->low = std::max(0.0, interval->low);
  return interval;
}

Table estimate_table(const PartResults& part) {
  Table table{{"Measure", "Configuration", "N", "Time-outs", "Median", "Median from", "Median to",
               "N finished by all", "Mean", "Mean from", "Mean to"}};
  for (const std::string& name : part.spec.measures) {
    const Measure& measure = measure_named(name);
    const std::vector<Observations> all = observe(part, measure);
    std::vector<Observations> measured = all;
    std::erase_if(measured, std::mem_fn(&Observations::is_empty));
    for (std::size_t index = 0; index < all.size(); ++index) {
      const Sample own = all[index].sample();
      const Sample common = where_all_finished(all[index], measured);
      Cells row{measure.heading, part.spec.configurations[index].name,
                std::to_string(own.values.size()), std::to_string(all[index].time_outs)};
      add_estimate(row, own.median(), own.interval_of_median(), measure.decimals);
      row.push_back(std::to_string(common.values.size()));
      add_estimate(row, common.mean(), interval_of_mean(common), measure.decimals);
      table.rows.push_back(row);
    }
  }
  return table;
}

struct PairedTest {
  Cells row;  ///< Up to the p-values.
  std::size_t pairs = 0;
  double p_value = 1;
  std::string favoured;
};

/// On logarithms of ratios, so that large instances count no more than small ones.
void compare(const Measure& measure, const Observations& first, const Observations& second,
             PairedTest& test) {
  constexpr double beyond_any_ratio = 1e3;
  std::vector<double> differences;
  Sample margins;
  for (std::size_t unit = 0; unit < first.values.size(); ++unit) {
    const auto [one, other] = std::pair(first.values[unit], second.values[unit]);
    if (!one || !other) continue;
    const double worse_by = std::log(times_as_bad(measure, *one, *other));
    // Rounded, so that a ratio and its inverse tie.
    differences.push_back(
        std::round(std::clamp(worse_by, -beyond_any_ratio, beyond_any_ratio) * 1e9));
    if (std::isfinite(*one) && std::isfinite(*other))
      margins.add(measure.sense == Sense::higher ? -worse_by : worse_by);
  }
  const SignedRankTest ranks = wilcoxon(differences);
  test.pairs = differences.size();
  test.p_value = ranks.p_value;
  test.favoured = test.row[ranks.leans_positive ? 2 : 1];
  test.row.push_back(std::to_string(differences.size()));
  for (const double sign : {-1, 1}) {
    const auto wins = std::ranges::count_if(differences, [=](double by) { return sign * by > 0; });
    test.row.push_back(std::to_string(wins));
  }
  const std::optional<double> margin = margins.mean();
  std::optional<Interval> interval = margins.interval_of_mean();
  if (interval) interval = Interval{std::exp(interval->low), std::exp(interval->high)};
  add_estimate(test.row, margin ? std::optional(std::exp(*margin)) : std::nullopt, interval, 3);
}

std::vector<PairedTest> paired_tests(const PartResults& part) {
  const std::vector<NamedOptions>& configurations = part.spec.configurations;
  std::vector<PairedTest> tests;
  for (const std::string& name : part.spec.measures) {
    const Measure& measure = measure_named(name);
    if (measure.sense == Sense::neutral) continue;
    const std::vector<Observations> all = observe(part, measure);
    for (std::size_t first = 0; first < all.size(); ++first) {
      for (std::size_t second = first + 1; second < all.size(); ++second) {
        tests.push_back(
            {{measure.heading, configurations[first].name, configurations[second].name}});
        compare(measure, all[first], all[second], tests.back());
      }
    }
  }
  // A measure that no run has, such as a bound without `gap`, must not weaken the other tests.
  std::erase_if(tests, [](const PairedTest& test) { return test.pairs == 0; });
  return tests;
}

Table test_table(const std::vector<PairedTest>& tests) {
  Table table{{"Measure", "First", "Second", "Pairs", "First better", "Second better", "Ratio",
               "Ratio from", "Ratio to", "p", "p, Holm", "Better"}};
  std::vector<double> p_values(tests.size());
  std::ranges::transform(tests, p_values.begin(), &PairedTest::p_value);
  const std::vector<double> adjusted = holm(p_values);
  for (std::size_t index = 0; index < tests.size(); ++index) {
    Cells& row = table.rows.emplace_back(tests[index].row);
    row.push_back(fmt::format("{:.3g}", p_values[index]));
    row.push_back(fmt::format("{:.3g}", adjusted[index]));
    row.push_back(adjusted[index] < significance ? tests[index].favoured : "");
  }
  return table;
}

Table measure_table(const PartResults& part) {
  Table table{{"Instance", "Configuration", "Solved"}};
  for (const std::string& name : part.spec.measures) {
    table.header.emplace_back(measure_named(name).heading);
  }
  for (const Entry& entry : part.entries) {
    if (entry.runs_made() == 0) continue;
    Cells row{entry.instance.name, entry.configuration,
              fmt::format("{} of {}", entry.count(Outcome::feasible), entry.runs_made())};
    for (const std::string& name : part.spec.measures) {
      row.push_back(fixed(entry.sample(name).mean(), measure_named(name).decimals));
    }
    table.rows.push_back(row);
  }
  return table;
}

}  // namespace

void report_measures(Document& document, const PartResults& part, const std::string& prefix) {
  const bool by_seed = part.entries.size() == part.spec.configurations.size();
  document.paragraph(
      fmt::format("N counts {}. Time-outs counts runs. Intervals are of 95%. A run that did not "
                  "reach its goal is a time-out, which ranks below every value; means are over "
                  "what all configurations finished.",
                  by_seed ? "seeds, so all that follows speaks of this one instance"
                          : "instances, each with its median over the seeds"));
  document.table(prefix + "estimates", estimate_table(part));
  if (const std::vector<PairedTest> tests = paired_tests(part); !tests.empty()) {
    document.paragraph(
        "Wilcoxon's signed-rank test on ratios, with Holm's correction for this whole table. The "
        "ratio is first to second: a geometric mean over what both finished.");
    document.table(prefix + "tests", test_table(tests));
    for (const std::string& name : part.spec.measures) {
      const auto is_of_it = [&](const PairedTest& test) {
        return test.row.front() == measure_named(name).heading;
      };
      if (std::ranges::none_of(tests, is_of_it)) continue;
      const Plot plot = profile_plot(part, measure_named(name));
      if (plot.series.empty()) continue;
      document.figure(fmt::format("{}profile-{}", prefix, name), plot.title, plot_svg(plot));
    }
  }
  document.paragraph("By instance, as means over the seeds, time-outs included:");
  document.table(prefix + "measures", measure_table(part));
}

}  // namespace ruta::experiment
