#include "ruta/experiment/part_plots.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "ruta/experiment/observations.hpp"

namespace ruta::experiment {
namespace {

constexpr int convergence_steps = 100;
constexpr double earliest_seconds = 1e-3;

std::optional<double> cost_at(const Record& record, double seconds) {
  std::optional<double> cost;
  for (const Improvement& improvement : record.history) {
    if (improvement.seconds <= seconds) {
      cost = improvement.cost;
    }
  }
  return cost;
}

std::optional<double> mean_gap_at(const std::vector<Entry>& entries, double seconds) {
  Sample over_instances;
  for (const Entry& entry : entries) {
    Sample over_seeds;
    for (const Result& run : entry.runs) {
      over_seeds.add(gap(cost_at(run.record, seconds), entry.reference));
    }
    over_instances.add(over_seeds.mean());
  }
  return over_instances.mean();
}

std::vector<Point> convergence_points(const std::vector<Entry>& entries) {
  double first = earliest_seconds;
  double last = earliest_seconds;
  for (const Entry& entry : entries) {
    for (const Result& run : entry.runs) {
      if (!run.record.history.empty()) {
        first = std::max(first, run.record.history.front().seconds);
        last = std::max({last, first, run.record.statistics.total_seconds});
      }
    }
  }
  std::vector<Point> points;
  for (int step = 0; step <= convergence_steps; ++step) {
    const double seconds = first * std::pow(last / first, 1.0 * step / convergence_steps);
    if (const std::optional<double> mean = mean_gap_at(entries, seconds)) {
      points.push_back({seconds, *mean});
    }
  }
  return points;
}

std::vector<Point> gap_points(const std::vector<Entry>& entries) {
  std::vector<Point> points;
  double position = 0;
  for (const Entry& entry : entries) {
    ++position;
    if (const std::optional<double> mean = entry.gaps().mean()) {
      points.push_back({position, *mean});
    }
  }
  return points;
}

std::vector<Point> growth_points(const std::vector<Entry>& entries, const std::string& measure) {
  std::vector<Point> points;
  for (const Entry& entry : entries) {
    const std::optional<double> customers = entry.sample("customers").mean();
    const std::optional<double> value = entry.sample(measure).mean();
    if (customers && value) {
      points.push_back({*customers, *value});
    }
  }
  std::ranges::sort(points, {}, &Point::x);
  return points;
}

/// For each configuration that was measured, its factor on each instance that all of those have a
/// value for.
std::vector<Sample> factors_from_best(const std::vector<Observations>& all,
                                      const Measure& measure) {
  const auto measured = std::ranges::count_if(all, std::not_fn(&Observations::is_empty));
  std::vector<Sample> factors(all.size());
  for (std::size_t unit = 0; unit < all.front().values.size(); ++unit) {
    Sample values;
    for (const Observations& own : all) values.add(own.values[unit]);
    if (std::ssize(values.values) < measured) continue;
    const double best =
        (measure.sense == Sense::higher ? values.most() : values.least()).value_or(0);
    for (std::size_t index = 0; index < all.size(); ++index) {
      if (const std::optional<double> value = all[index].values[unit])
        factors[index].add(std::isinf(best) ? unlimited : times_as_bad(measure, *value, best));
    }
  }
  return factors;
}

std::vector<Point> profile_points(const Sample& factors, std::vector<double> steps) {
  std::ranges::sort(steps);
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  std::vector<Point> points;
  for (const double step : steps) {
    const auto within =
        std::ranges::count_if(factors.values, [&](double by) { return by <= step; });
    points.push_back(
        {step, 100.0 * static_cast<double>(within) / static_cast<double>(factors.values.size())});
  }
  return points;
}

template <class Points>
Plot by_configuration(Plot plot, const PartResults& part, Series::Style style, Points points_of) {
  for (const NamedOptions& configuration : part.spec.configurations) {
    plot.series.push_back({configuration.name, points_of(part.of(configuration.name)), style});
  }
  return plot;
}

}  // namespace

Plot convergence_plot(const PartResults& part) {
  return by_configuration({"Convergence", "Seconds", "Mean gap (%)", {}, true}, part,
                          Series::Style::steps, convergence_points);
}

Plot gap_plot(const PartResults& part) {
  return by_configuration({"Gap by instance", "Instance, in the table's order", "Mean gap (%)"},
                          part, Series::Style::dots, gap_points);
}

Plot growth_plot(const PartResults& part) {
  const std::string& measure = part.spec.growth;
  return by_configuration(
      {"Growth with size", "Customers", measure_named(measure).heading, {}, true, true}, part,
      Series::Style::dots,
      [&](const std::vector<Entry>& entries) { return growth_points(entries, measure); });
}

Plot profile_plot(const PartResults& part, const Measure& measure) {
  const std::vector<Sample> factors = factors_from_best(observe(part, measure), measure);
  double widest = 1.01;
  for (const Sample& own : factors) {
    for (const double factor : own.values)
      widest = std::max(widest, std::isinf(factor) ? 1 : factor);
  }
  Plot plot{std::string("Performance profile: ") + measure.heading,
            "Within this factor of the best",
            "Share (%)",
            {},
            widest > 10};
  for (std::size_t index = 0; index < factors.size(); ++index) {
    std::vector<double> steps = factors[index].values;
    if (steps.empty()) continue;
    std::erase(steps, unlimited);
    steps.insert(steps.end(), {1, widest});
    plot.series.push_back({part.spec.configurations[index].name,
                           profile_points(factors[index], steps), Series::Style::steps});
  }
  return plot;
}

}  // namespace ruta::experiment
