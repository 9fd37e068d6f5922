#include "ruta/io/output/visit_table.hpp"

#include <cmath>

#include "ruta/io/output/formats.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {

VisitTable::VisitTable(const Instance& instance)
    : instance_(instance),
      timed_(is_timed(instance)),
      shipments_(!instance.problem().shipments.empty()) {}

VisitTable::Cells VisitTable::header() const {
  Cells names{"sequence", "id"};
  for (int dimension = 0; dimension < instance_.dimensions(); ++dimension) {
    const std::string kind =
        instance_.dimensions() == 1 ? "" : " " + load_name(instance_, dimension);
    names.push_back("demand" + kind);
    if (shipments_) names.push_back("pickup" + kind);
    names.push_back("on_board" + kind);
  }
  names.emplace_back("distance");
  if (timed_) names.insert(names.end(), {"arrival", "wait", "departure"});
  return names;
}

std::vector<VisitTable::Cells> VisitTable::rows(const Route& route) const {
  std::vector<Cells> rows;
  for (const Visit& visit : itinerary(instance_, route)) rows.push_back(row(visit, rows.size()));
  return rows;
}

VisitTable::Cells VisitTable::row(const Visit& visit, std::size_t sequence) const {
  const Problem& problem = instance_.problem();
  Cells cells{std::to_string(sequence), instance_.id(visit.stop)};
  for (int dimension = 0; dimension < instance_.dimensions(); ++dimension) {
    const double shipped = instance_.true_shipped(visit.stop, dimension);
    const double demand = problem.stops[visit.stop].demand[dimension];
    cells.push_back(format_number(demand + std::max(0.0, -shipped)));
    if (shipments_) cells.push_back(format_number(std::max(0.0, shipped)));
    cells.push_back(format_number(visit.load[dimension]));
  }
  cells.push_back(format_cost(visit.distance));
  if (timed_ && problem.clock_times) {
    cells.insert(cells.end(),
                 {format_time(problem, visit.arrival), format_number(std::round(visit.wait)),
                  format_time(problem, visit.departure)});
  } else if (timed_) {
    cells.insert(cells.end(), {format_cost(visit.arrival), format_cost(visit.wait),
                               format_cost(visit.departure)});
  }
  return cells;
}

}  // namespace ruta::io
