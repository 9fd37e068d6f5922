#include "ruta/experiment/measures.hpp"

#include <algorithm>
#include <array>

namespace ruta::experiment {
namespace {

using Reading = std::optional<double>;

template <auto member, int scale = 1>
Reading statistic(const Record& record) {
  return static_cast<double>(record.statistics.*member) * scale;
}

/// Absent for a run that found no solution.
Reading if_solved(const Record& record, double value) {
  return record.status == Status::feasible ? Reading(value) : std::nullopt;
}

Reading cost_found(const Record& record) {
  return if_solved(record, record.cost);
}

Reading routes_used(const Record& record) {
  return if_solved(record, static_cast<double>(routes_in_use(record.routes)));
}

Reading customers_served(const Record& record) {
  double customers = 0;
  for (const Route& route : record.routes) {
    customers += static_cast<double>(route.size());
  }
  return if_solved(record, customers);
}

Reading fleet_proved(const Record& record) {
  return record.fleet_proved_minimal ? 1 : 0;
}

Reading lower_bound_of(const Record& record) {
  return record.lower_bound;
}

Reading optimum_proved(const Record& record) {
  return record.proved_optimal ? 1 : 0;
}

Reading seconds_to_proof(const Record& record) {
  return has_its_proof(record) ? Reading(record.statistics.total_seconds) : std::nullopt;
}

Reading seconds_to_best(const Record& record) {
  return record.history.empty() ? std::nullopt : Reading(record.history.back().seconds);
}

Reading ratio(double amount, double per) {
  return per > 0 ? Reading(amount / per) : std::nullopt;
}

Reading query_microseconds(const Record& record) {
  const Statistics& work = record.statistics;
  return ratio(1e6 * work.cp_query_seconds, static_cast<double>(work.cp_queries));
}

Reading lr_microseconds(const Record& record) {
  const Statistics& work = record.statistics;
  return ratio(1e6 * work.lr_seconds, static_cast<double>(work.lr_calls));
}

Reading shakes_per_second(const Record& record) {
  return ratio(static_cast<double>(record.statistics.shakes), record.statistics.total_seconds);
}

constexpr auto all_measures = std::to_array<Measure>({
    {"cost", "Cost", 3, cost_found, Sense::lower},
    {"routes", "Routes", 1, routes_used, Sense::lower},
    {"customers", "Customers", 0, customers_served, Sense::neutral},
    {"fleet_proved_minimal", "Fleet proved minimal", 2, fleet_proved, Sense::higher},
    {"lower_bound", "Lower bound", 3, lower_bound_of, Sense::higher},
    {"proved_gap", "Proved gap (%)", 3, proved_gap, Sense::lower},
    {"proved_optimal", "Proved optimal", 2, optimum_proved, Sense::higher},
    {"proof_nodes", "Nodes of the proof", 0, statistic<&Statistics::proof_nodes>},
    {"seconds_to_proof", "Time to proof (s)", 3, seconds_to_proof},
    {"bound_seconds", "Time on the bound (s)", 3, statistic<&Statistics::bound_seconds>},
    {"seconds", "Time (s)", 3, statistic<&Statistics::total_seconds>},
    {"seconds_to_first", "Time to first (s)", 3, statistic<&Statistics::start_seconds>},
    {"seconds_to_best", "Time to best (s)", 3, seconds_to_best},
    {"iterations", "Iterations", 0, statistic<&Statistics::iterations>},
    {"shakes", "Shakes", 0, statistic<&Statistics::shakes>},
    {"shakes_per_second", "Shakes a second", 0, shakes_per_second, Sense::higher},
    {"cp_queries", "Queries", 0, statistic<&Statistics::cp_queries>},
    {"cp_query_microseconds", "Microseconds a query", 2, query_microseconds, Sense::lower},
    {"cp_query_seconds", "Time in queries (s)", 3, statistic<&Statistics::cp_query_seconds>},
    {"cp_nodes", "Nodes", 0, statistic<&Statistics::cp_nodes>},
    {"cp_failures", "Failures", 0, statistic<&Statistics::cp_failures>},
    {"cp_propagations", "Propagations", 0, statistic<&Statistics::cp_propagations>},
    {"cp_search_milliseconds", "Search (ms)", 3, statistic<&Statistics::cp_search_seconds, 1000>},
    {"lr_calls", "LR calls", 0, statistic<&Statistics::lr_calls>},
    {"lr_call_microseconds", "Microseconds an LR call", 2, lr_microseconds, Sense::lower},
});

}  // namespace

std::optional<double> wanted_gap(const Record& record) {
  const auto option = record.options.find("gap");
  const double* wanted =
      option == record.options.end() ? nullptr : std::get_if<double>(&option->second);
  return wanted == nullptr ? std::nullopt : std::optional(*wanted);
}

bool has_its_proof(const Record& record) {
  const std::optional<double> gap = proved_gap(record);
  return gap && *gap <= wanted_gap(record).value_or(0) + 1e-9;
}

std::vector<std::string> measure_names() {
  std::vector<std::string> names(all_measures.size());
  std::ranges::transform(all_measures, names.begin(), &Measure::name);
  return names;
}

const Measure& measure_named(const std::string& name) {
  return all_measures.at(
      std::ranges::find_if(all_measures,
                           [&](const Measure& measure) { return name == measure.name; }) -
      all_measures.begin());
}

}  // namespace ruta::experiment
