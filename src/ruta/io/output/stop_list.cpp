#include "ruta/io/escape.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/visit_table.hpp"

namespace ruta::io {

void for_each_stop_row(const Instance& instance, const Record& record,
                       const std::function<void(const Cells&)>& take) {
  const std::vector<Unserved> left_out = unserved_in(instance, record);
  const VisitTable table(instance, !left_out.empty());
  take(table.header());
  for (const int vehicle : vehicles_in_use(record.routes)) {
    for (const VisitTable::Row& row : table.rows(record, vehicle)) take(table.cells(row));
  }
  for (const auto& [stop, reason] : left_out) take(table.cells({.stop = stop, .reason = reason}));
}

std::string format_stop_list(const Instance& instance, const Record& record) {
  std::string csv;
  for_each_stop_row(instance, record, [&](const Cells& cells) {
    for (const Cell& cell : cells) (csv += csv_cell(cell.text)) += ',';
    csv.back() = '\n';
  });
  // Excel needs a byte-order mark to show accents; scripts are better off without one.
  return std::ranges::all_of(csv, is_ascii) ? csv : "\uFEFF" + csv;
}

std::string format_matrix(const Problem& problem, const std::vector<double>& matrix,
                          std::string_view corner) {
  std::string csv(corner);
  for (const Stop& stop : problem.stops) (csv += ',') += quoted_cell(stop.id);
  for (std::size_t cell = 0; cell < matrix.size(); ++cell) {
    if (cell % problem.stops.size() == 0)
      (csv += '\n') += quoted_cell(problem.stops[cell / problem.stops.size()].id);
    fmt::format_to(std::back_inserter(csv), ",{}", matrix[cell]);
  }
  return csv + '\n';
}

}  // namespace ruta::io
