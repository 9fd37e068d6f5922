#include "ruta/io/output/overview.hpp"

#include <fmt/format.h>

#include <functional>
#include <numeric>

#include "ruta/io/output/formats.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

Cell share_cell(double part, double whole) {
  const double share = whole > 0 ? part / whole : 0;
  return {fmt::format("{:.0f}%", 100 * share), Cell::Kind::share, share};
}

std::string with_unit(std::string_view name, std::string_view unit) {
  return unit.empty() ? std::string(name) : fmt::format("{} ({})", name, unit);
}

/// Of a whole plan. One that is a distance keeps the decimals that the summary prints.
Cell cost_of(const Instance& instance, double cost) {
  return instance.costs_length() ? cost_cell(cost) : money_cell(cost);
}

/// Proofs of a route's order are of interest on benchmarks, and would only worry a planner.
bool shows_proofs(const Instance& instance) {
  const Problem& problem = instance.problem();
  return instance.costs_length() && !problem.geographic && !problem.clock_times &&
         problem.fleet.empty() && problem.detail_names.empty();
}

/// Fills an overview's table a column at a time.
class Tabulator {
 public:
  Tabulator(Overview& overview, const Instance& instance, const Record& record)
      : overview_(overview), instance_(instance), problem_(instance.problem()), record_(record) {
    for (const int vehicle : overview.vehicles)
      totals_.push_back(route_totals(instance, record.routes[vehicle], vehicle));
    overview.rows.resize(totals_.size());
  }

  void tabulate() {
    add("route", [&](std::size_t row) { return number_cell(vehicle(row) + 1); }, {"Total"});
    if (!problem_.fleet.empty())
      add("vehicle", [&](std::size_t row) { return Cell{instance_.fleet().id(vehicle(row))}; });
    for (const std::string& name : vehicle_detail_names(problem_))
      add(name,
          [&](std::size_t row) { return Cell{vehicle_detail(instance_, vehicle(row), name)}; });
    const Cell stops = add_summed("stops", number_cell, [&](std::size_t row) {
      return static_cast<double>(customers_on(instance_, route(row)));
    });
    overview_.figures.emplace_back("Stops", stops);
    const std::string_view unit = distance_unit(problem_);
    const Cell length =
        add_summed(with_unit("length", unit), std::bind_front(length_cell, std::cref(problem_)),
                   [&](std::size_t row) { return totals_[row].length; });
    if (!instance_.costs_length())
      overview_.figures.emplace_back(with_unit("Distance", unit), length);
    if (is_timed(instance_)) add_hours();
    if (!instance_.costs_length())
      add_summed("cost", money_cell, [&](std::size_t row) { return totals_[row].cost; });
    for (int load = 0; load < instance_.dimensions(); ++load) add_load(load);
    if (!shows_proofs(instance_)) return;
    add("order", [&](std::size_t row) {
      return Cell{is_proved(record_, vehicle(row)) ? "proved optimal" : ""};
    });
  }

 private:
  [[nodiscard]] int vehicle(std::size_t row) const { return overview_.vehicles[row]; }
  [[nodiscard]] const Route& route(std::size_t row) const { return record_.routes[vehicle(row)]; }

  void add(std::string name, const std::function<Cell(std::size_t)>& cell, Cell total = {}) {
    overview_.header.push_back({std::move(name)});
    for (std::size_t row = 0; row < totals_.size(); ++row) overview_.rows[row].push_back(cell(row));
    overview_.totals.push_back(std::move(total));
  }

  /// Returns the total.
  Cell add_summed(std::string name, const std::function<Cell(double)>& cell,
                  const std::function<double(std::size_t)>& value) {
    double sum = 0;
    for (std::size_t row = 0; row < totals_.size(); ++row) sum += value(row);
    add(
        std::move(name), [&](std::size_t row) { return cell(value(row)); }, cell(sum));
    return cell(sum);
  }

  void add_hours() {
    std::vector<double> starts;
    for (std::size_t row = 0; row < totals_.size(); ++row)
      starts.push_back(itinerary(instance_, route(row), vehicle(row)).front().arrival);
    add("start", [&](std::size_t row) { return moment_cell(problem_, starts[row]); });
    add("end", [&](std::size_t row) {
      return moment_cell(problem_, starts[row] + totals_[row].duration);
    });
    const Cell duration =
        add_summed("duration", std::bind_front(duration_cell, std::cref(problem_)),
                   [&](std::size_t row) { return totals_[row].duration; });
    overview_.figures.emplace_back(problem_.clock_times ? "Hours" : "Duration", duration);
    const auto pays_overtime = [](const Fleet::Kind& kind) {
      return kind.terms.overtime_after.has_value();
    };
    if (std::ranges::any_of(instance_.fleet().kinds(), pays_overtime)) {
      add_summed("overtime", std::bind_front(duration_cell, std::cref(problem_)),
                 [&](std::size_t row) { return totals_[row].overtime; });
    }
    if (!may_be_late(instance_)) return;
    overview_.figures.emplace_back(
        "Late stops", add_summed("late stops", number_cell,
                                 [&](std::size_t row) { return totals_[row].late_stops; }));
  }

  void add_load(int load) {
    std::vector<double> peaks;
    std::vector<double> capacities;
    for (std::size_t row = 0; row < totals_.size(); ++row) {
      peaks.push_back(
          peak_load(instance_, route(row), amounts_on(record_.amounts, vehicle(row)))[load]);
      capacities.push_back(instance_.fleet()[vehicle(row)].terms.capacity[load]);
    }
    const double peak = std::reduce(peaks.begin(), peaks.end());
    const double capacity = std::reduce(capacities.begin(), capacities.end());
    const auto both = [](double part, double whole) {
      return Cell{format_number(part) + " / " + format_number(whole)};
    };
    const std::string name = load_name(instance_, load);
    add(
        name, [&](std::size_t row) { return both(peaks[row], capacities[row]); },
        both(peak, capacity));
    add(
        "use", [&](std::size_t row) { return share_cell(peaks[row], capacities[row]); },
        share_cell(peak, capacity));
    overview_.figures.emplace_back(
        instance_.dimensions() == 1 ? "Capacity used" : "Used of " + name,
        share_cell(peak, capacity));
  }

  Overview& overview_;
  const Instance& instance_;
  const Problem& problem_;
  const Record& record_;
  std::vector<RouteTotals> totals_;
};

}  // namespace

Overview::Overview(const Instance& instance, const Record& record)
    : vehicles(vehicles_in_use(record.routes)) {
  const std::string_view unit = instance.costs_length() ? distance_unit(instance.problem()) : "";
  figures.emplace_back(with_unit("Cost", unit), cost_of(instance, record.cost));
  for (const CostPart& part : parts_of_cost(instance, record)) {
    if (part.cost != 0) cost_parts.emplace_back(part.label, cost_of(instance, part.cost));
  }
  if (cost_parts.size() == 1 && instance.costs_length()) cost_parts.clear();
  figures.emplace_back(record.fleet_proved_minimal ? "Routes (proved fewest)" : "Routes",
                       number_cell(routes_in_use(record.routes)));
  Tabulator(*this, instance, record).tabulate();
  if (record.lower_bound)
    figures.emplace_back("Lower bound", cost_of(instance, *record.lower_bound));
  if (const std::string proof = describe_proof(record); !proof.empty())
    figures.emplace_back("This plan is", Cell{proof});
  if (const std::size_t count = unserved_in(instance, record).size(); count > 0)
    figures.emplace_back("Not served", number_cell(static_cast<double>(count)));
}

std::string route_title(const Instance& instance, int vehicle) {
  return "R" + route_name(instance, vehicle).substr(1);
}

}  // namespace ruta::io
