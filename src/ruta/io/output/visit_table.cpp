#include "ruta/io/output/visit_table.hpp"

#include <cmath>

#include "ruta/io/output/formats.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {

VisitTable::VisitTable(const Instance& instance)
    : instance_(instance),
      timed_(is_timed(instance)),
      picks_up_(picks_up(instance)),
      has_breaks_(std::ranges::any_of(instance.fleet().kinds(), [](const Fleet::Kind& kind) {
        return !kind.terms.breaks->empty();
      })) {}

VisitTable::Cells VisitTable::header() const {
  Cells names{"sequence", "id"};
  for (int dimension = 0; dimension < instance_.dimensions(); ++dimension) {
    const std::string kind =
        instance_.dimensions() == 1 ? "" : " " + load_name(instance_, dimension);
    names.push_back("demand" + kind);
    if (picks_up_) names.push_back("pickup" + kind);
    names.push_back("on_board" + kind);
  }
  names.emplace_back("distance");
  if (timed_) names.insert(names.end(), {"arrival", "wait", "departure"});
  if (has_breaks_) names.emplace_back("break");
  return names;
}

std::vector<std::pair<int, VisitTable::Cells>> VisitTable::rows(const Route& route,
                                                                int vehicle) const {
  std::vector<std::pair<int, Cells>> rows;
  std::size_t sequence = instance_.fleet()[vehicle].start == anywhere ? 1 : 0;
  for (const Visit& visit : itinerary(instance_, route, vehicle))
    rows.emplace_back(visit.stop, row(visit, sequence++));
  return rows;
}

std::string VisitTable::time(double value) const {
  return instance_.problem().clock_times ? format_time(instance_.problem(), value)
                                         : format_cost(value);
}

VisitTable::Cells VisitTable::row(const Visit& visit, std::size_t sequence) const {
  const Problem& problem = instance_.problem();
  const std::vector<double>& collect = problem.stops[visit.stop].collect;
  Cells cells{std::to_string(sequence), instance_.id(visit.stop)};
  for (int dimension = 0; dimension < instance_.dimensions(); ++dimension) {
    const double shipped = instance_.true_shipped(visit.stop, dimension);
    const double demand = problem.stops[visit.stop].demand[dimension];
    cells.push_back(format_number(demand + std::max(0.0, -shipped)));
    if (picks_up_)
      cells.push_back(
          format_number(std::max(0.0, shipped) + (collect.empty() ? 0 : collect[dimension])));
    cells.push_back(format_number(visit.load[dimension]));
  }
  cells.push_back(format_cost(visit.distance));
  if (timed_) {
    const std::string wait = format_cost(problem.clock_times ? std::round(visit.wait) : visit.wait);
    cells.insert(cells.end(), {time(visit.arrival), wait, time(visit.departure)});
  }
  if (has_breaks_) cells.emplace_back();
  for (const auto [begins, ends] : visit.breaks) {
    cells.back() += (cells.back().empty() ? "" : " ") + time(begins) + "-" + time(ends);
  }
  return cells;
}

}  // namespace ruta::io
