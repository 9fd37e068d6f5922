#include "ruta/experiment/part_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ruta/experiment/measure_report.hpp"
#include "ruta/experiment/part_plots.hpp"
#include "ruta/experiment/text.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::experiment {
namespace {

constexpr int gap_decimals = 3;

std::string cost_cell(std::optional<double> cost) {
  return cost ? format_cost(*cost) : "";
}

Cells summary_row(const std::string& configuration, const std::vector<Entry>& entries) {
  Sample best;
  Sample mean;
  Sample spread;
  Sample to_best;
  Sample time;
  int runs = 0;
  int solved = 0;
  int reached = 0;
  for (const Entry& entry : entries) {
    best.add(entry.gaps().least());
    mean.add(entry.gaps().mean());
    spread.add(entry.gaps().deviation());
    to_best.add(entry.sample("seconds_to_best").mean());
    time.add(entry.sample("seconds").mean());
    runs += entry.runs_made();
    solved += entry.count(Outcome::feasible);
    for (const double cost : entry.sample("cost").values) {
      reached += static_cast<int>(entry.reference && reaches(cost, *entry.reference));
    }
  }
  const std::optional<Interval> interval = mean.interval_of_mean();
  return {configuration,
          std::to_string(runs),
          std::to_string(solved),
          std::to_string(reached),
          fixed(best.mean(), gap_decimals),
          fixed(mean.mean(), gap_decimals),
          interval ? fixed(interval->low, gap_decimals) : "",
          interval ? fixed(interval->high, gap_decimals) : "",
          fixed(spread.mean(), gap_decimals),
          fixed(to_best.mean()),
          fixed(time.mean())};
}

Table summary_table(const PartResults& part) {
  Table table{{"Configuration", "Runs", "Solved", "At reference", "Best gap (%)", "Mean gap (%)",
               "Mean from", "Mean to", "Spread (%)", "Time to best (s)", "Time (s)"}};
  for (const NamedOptions& configuration : part.spec.configurations) {
    table.rows.push_back(summary_row(configuration.name, part.of(configuration.name)));
  }
  return table;
}

Table instance_table(const PartResults& part) {
  Table table{{"Instance", "Configuration", "Solved", "Reference", "Best", "Mean", "Best gap (%)",
               "Mean gap (%)", "Spread (%)", "Time to best (s)"}};
  for (const Entry& entry : part.entries) {
    if (entry.runs_made() == 0) continue;
    const Sample costs = entry.sample("cost");
    const Sample gaps = entry.gaps();
    table.rows.push_back(
        {entry.instance.name, entry.configuration, std::to_string(entry.count(Outcome::feasible)),
         cost_cell(entry.reference), cost_cell(costs.least()), fixed(costs.mean()),
         fixed(gaps.least(), gap_decimals), fixed(gaps.mean(), gap_decimals),
         fixed(gaps.deviation(), gap_decimals), fixed(entry.sample("seconds_to_best").mean())});
  }
  return table;
}

std::string reference_note(const PartResults& part) {
  std::vector<std::string> unlisted;
  for (const Entry& entry : part.entries) {
    if (!entry.reference_is_best_known && !has(unlisted, entry.instance.name)) {
      unlisted.push_back(entry.instance.name);
    }
  }
  if (unlisted.empty()) {
    return "The reference is the best-known cost.";
  }
  return fmt::format("With no best-known cost, the reference is the lowest found here for: {}.",
                     joined(unlisted, ", "));
}

/// More likely than a new record is an option that makes the problem easier. Empty if none is.
std::string undercut_note(const PartResults& part) {
  std::vector<std::string> names;
  for (const Entry& entry : part.entries) {
    const std::optional<double> least = entry.sample("cost").least();
    if (least && entry.reference && !reaches(*entry.reference, *least) &&
        !has(names, entry.instance.name))
      names.push_back(entry.instance.name);
  }
  if (names.empty()) return {};
  return fmt::format(
      "Some runs cost less than the best-known cost, which may be for another fleet or other "
      "constraints than theirs: {}.",
      joined(names, ", "));
}

/// Adds nothing if the two have no instance in common, which would only weaken the other tests.
void add_comparison(const std::vector<Entry>& first, const std::vector<Entry>& second, Table& table,
                    std::vector<double>& p_values) {
  std::vector<double> differences;
  for (std::size_t instance = 0; instance < first.size(); ++instance) {
    const std::optional<double> left = first[instance].gaps().mean();
    const std::optional<double> right = second[instance].gaps().mean();
    if (left && right) {
      // Rounded, so that the order of a sum cannot break a tie.
      differences.push_back(std::round((*left - *right) * 1e9) / 1e9);
    }
  }
  if (differences.empty()) return;
  const SignedRankTest test = wilcoxon(differences);
  p_values.push_back(test.p_value);
  table.rows.push_back(
      {first.front().configuration, second.front().configuration,
       std::to_string(differences.size()),
       std::to_string(std::ranges::count_if(differences, [](double by) { return by < 0; })),
       std::to_string(std::ranges::count_if(differences, [](double by) { return by > 0; })),
       format_number(test.statistic), fmt::format("{:.6g}", test.p_value)});
}

Table comparison_table(const PartResults& part) {
  Table table{{"First", "Second", "Pairs", "First better", "Second better", "W", "p", "p, Holm"}};
  std::vector<double> p_values;
  const std::vector<NamedOptions>& all = part.spec.configurations;
  for (auto first = all.begin(); first != all.end(); ++first) {
    for (auto second = first + 1; second != all.end(); ++second) {
      add_comparison(part.of(first->name), part.of(second->name), table, p_values);
    }
  }
  for (auto row = table.rows.begin(); const double adjusted : holm(p_values))
    (row++)->push_back(fmt::format("{:.6g}", adjusted));
  return table;
}

void report_gaps(Document& document, const PartResults& part, const std::string& prefix) {
  document.paragraph(
      "Best gap, mean gap and spread (the standard deviation) are taken over the seeds that found "
      "a solution, then averaged over the instances; the interval is of 95%. " +
      reference_note(part));
  document.paragraph(undercut_note(part));
  document.table(prefix + "summary", summary_table(part));
  if (const Table comparisons = comparison_table(part); !comparisons.rows.empty()) {
    document.paragraph(
        "Wilcoxon's signed-rank test, two-sided, pairs the mean gaps on each instance that both "
        "configurations solved. Holm's correction is for this whole table.");
    document.table(prefix + "wilcoxon", comparisons);
  }
  document.figure(prefix + "convergence", "Convergence", plot_svg(convergence_plot(part)));
  document.figure(prefix + "gaps", "Gap by instance", plot_svg(gap_plot(part)));
  document.table(prefix + "instances", instance_table(part));
}

}  // namespace

void report_part(Document& document, const PartResults& part, const std::string& prefix) {
  document.paragraph(part.spec.description);
  if (part.spec.gaps) {
    report_gaps(document, part, prefix);
  }
  if (!part.spec.growth.empty()) {
    document.figure(prefix + "growth", "Growth with size", plot_svg(growth_plot(part)));
  }
  if (!part.spec.measures.empty()) report_measures(document, part, prefix);
}

}  // namespace ruta::experiment
