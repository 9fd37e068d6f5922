#include "ruta/experiment/paper_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "ruta/experiment/paper_means.hpp"
#include "ruta/experiment/paper_tables.hpp"
#include "ruta/experiment/text.hpp"
#include "ruta/io/plot.hpp"
#include "ruta/io/read.hpp"
#include "ruta/io/route_map.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::experiment {
namespace {

constexpr std::size_t routes_in_figure_1 = 3;

using Starts = std::array<std::vector<Entry>, 2>;

/// Says on which of a table's problems our final cost is above the one in its `column`.
std::string compare_finals(const std::string& table, const std::vector<CsvRow>& rows,
                           const std::string& column, const std::vector<Entry>& entries) {
  int better = 0;
  int equal = 0;
  std::vector<std::string> worse;
  for (const CsvRow& row : rows) {
    if (find_run(entries, row.text("problem")) == nullptr) continue;
    const Entry* entry = find_solved(entries, row.text("problem"));
    const double theirs = row.number(column).value_or(0);
    const double ours = entry == nullptr ? unlimited : entry->runs.front().record.cost;
    if (ours > theirs) {
      worse.push_back(fmt::format("{} ({} against {})", row.text("problem"),
                                  entry == nullptr ? "no solution" : format_cost(ours), theirs));
    } else {
      ++(ours < theirs ? better : equal);
    }
  }
  if (better + equal == 0 && worse.empty()) return "";
  return fmt::format("{}: our final cost is lower on {}, the same on {} and higher on {}{}{}.",
                     table, better, equal, worse.size(), worse.empty() ? "" : ": ",
                     joined(worse, ", "));
}

std::string compare_totals(const Printed& printed, const std::vector<Entry>& entries) {
  const CsvRow& total = printed.classes.back();
  const ClassTally then = tally(printed, total, entries, Era::paper);
  if (then.problems == 0) return "";
  return fmt::format(
      "Table 1: of {} problems we reach the paper's best-known value on {} and today's on {}, and "
      "leave {} unsolved. The paper reports {} optimal and {} unsolved of {}.",
      then.problems, then.optimal, tally(printed, total, entries, Era::today).optimal,
      then.unsolved, total.text("optimal"), total.text("unsolved"), total.text("problems"));
}

void add_differences(Document& document, const Printed& printed, const std::vector<Entry>& all,
                     const Starts& starts) {
  document.heading(2, "Mean gaps, over all seeds");
  document.paragraph(
      "To the paper's best-known values, over the problems solved. In Table 1's classes a lower "
      "cost counts as 0, as it does there, and the paper's mean is shown only beside a whole "
      "class.");
  document.table("means", mean_gap_table(printed, all, starts));
  document.heading(2, "Where the first seed differs");
  document.paragraph(compare_totals(printed, all));
  for (const int start : {1, 2}) {
    document.paragraph(compare_finals(fmt::format("Table 2, start ({})", start), printed.class_a,
                                      fmt::format("final_{}", start), starts.at(start - 1)));
  }
  document.paragraph(compare_finals("Table 3", printed.large, "final", all));
  document.paragraph(
      "The reasons: the search is random, and each figure on either side is one run. The paper "
      "does not give its number of shakes, so our shaking is not its own. Its times come from Java "
      "and ECLiPSe on a shared 2.66 GHz i5; ours "
      "from C++ that remembers the routes it has solved.");
}

void add_tables(Document& document, const Printed& printed, const std::vector<Entry>& all,
                const Starts& starts) {
  document.heading(2, "Table 1: summary by class");
  document.paragraph(
      "Deviations are over the problems not solved to the best-known value. The paper prints that "
      "value only for the problems of the tables below; for the others, today's stands in. In the "
      "last rows the paper averages its classes, while ours are over all problems.");
  document.table("table1", class_table(printed, all));
  document.heading(2, "Table 2: class A");
  for (const int start : {1, 2}) {
    document.paragraph(start == 1 ? "Start (1): the CP/LR solution improved by VND."
                                  : "Start (2): the CP/LR solution as it is.");
    document.table(fmt::format("table2-start{}", start),
                   start_table(printed, starts.at(start - 1), start));
  }
  document.heading(2, "Table 3: large problems");
  document.paragraph("The initial solution is that of CP/LR, before any descent.");
  document.table("table3", large_table(printed, all));
  document.heading(2, "The two problems that the paper singles out");
  document.table("special", special_table(printed, all));
}

/// A record that names no stages gets one line for the lower bound.
Plot bounds_plot(const Record& record, std::size_t route) {
  const RouteProof& proof = record.proofs[route];
  std::vector<Series> all{{"Lower bound: subgradient steps of Algorithm 1"},
                          {"Lower bound: guided steps"},
                          {"Lower bound: rounded up, and after any branching"},
                          {"Lower bound"},
                          {"Upper bound"}};
  for (std::size_t step = 0; step < proof.trace.size(); ++step) {
    const auto x = static_cast<double>(step + 1);
    const int series = step < proof.stages.size() ? static_cast<int>(proof.stages[step]) : 3;
    all[series].points.push_back({x, proof.trace[step].lower});
    all.back().points.push_back({x, proof.trace[step].upper});
  }
  std::erase_if(all, [](const Series& series) { return series.points.empty(); });
  return {fmt::format("Route {}, {} customers", route + 1, record.routes[route].size()), "Step",
          "Length", all};
}

void add_figures(Document& document, const Entry& entry) {
  const Record& record = entry.runs.front().record;
  document.heading(2, "Figure 1: convergence of the bounds");
  document.paragraph(
      fmt::format("The routes of {} that took the most steps.", entry.instance.name));
  std::vector<std::size_t> routes(record.proofs.size());
  std::iota(routes.begin(), routes.end(), 0);
  std::ranges::stable_sort(routes, std::greater(),
                           [&](std::size_t route) { return record.proofs[route].trace.size(); });
  for (std::size_t rank = 0; rank < std::min(routes.size(), routes_in_figure_1); ++rank) {
    const Plot plot = bounds_plot(record, routes[rank]);
    document.figure(fmt::format("figure1-{}", rank + 1), plot.title, plot_svg(plot));
  }
  document.heading(2, fmt::format("Figure 2: our solution of {}", entry.instance.name));
  document.paragraph(
      fmt::format("Cost {} with {} vehicles.", format_cost(record.cost), record.routes.size()));
  document.figure("figure2", "The routes",
                  route_map_svg(read_instance(entry.instance.path), {.routes = record.routes}));
}

}  // namespace

void check_paper_layout(const Spec& spec) {
  const Printed printed(spec.printed_tables);
  if (printed.classes.empty() || printed.special.empty()) {
    throw InputError(spec.printed_tables.string() + ": table1.csv or special.csv has no rows");
  }
  if (spec.parts.size() < 2 || spec.parts[0].configurations.size() != 1 ||
      spec.parts[1].configurations.size() != 2) {
    throw InputError(spec.file.string() +
                     ": printed_tables needs a part with one configuration, then one with two");
  }
}

void report_paper(Document& document, const Spec& spec, const std::vector<PartResults>& parts) {
  const Printed printed(spec.printed_tables);
  const std::vector<Entry>& all = parts[0].entries;
  const std::vector<NamedOptions>& names = spec.parts[1].configurations;
  const Starts starts{parts[1].of(names[0].name), parts[1].of(names[1].name)};
  add_differences(document, printed, all, starts);
  add_tables(document, printed, all, starts);
  if (const Entry* pictured = find_solved(all, printed.special.front().text("problem"))) {
    add_figures(document, *pictured);
  }
}

}  // namespace ruta::experiment
