#include "ruta/io/escape.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/geography.hpp"
#include "ruta/io/output/visit_table.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

using Cells = VisitTable::Cells;

void add_csv_row(std::string& csv, const std::string& route, const Cells& visit,
                 const Cells& location) {
  csv += route;
  for (const Cells* cells : {&visit, &location}) {
    for (const std::string& cell : *cells) (csv += ',') += csv_cell(cell);
  }
  csv += '\n';
}

Cells location_header(const Instance& instance) {
  if (!instance.has_locations()) return {};
  return is_on_earth(instance.problem()) ? Cells{"latitude", "longitude"} : Cells{"x", "y"};
}

Cells location_cells(const Instance& instance, int stop) {
  if (!instance.has_locations()) return {};
  Point at = map_position(instance.problem(), stop);
  if (is_on_earth(instance.problem())) std::swap(at.x, at.y);
  return {format_number(at.x), format_number(at.y)};
}

}  // namespace

std::string format_stop_list(const Instance& instance, const Record& record) {
  const VisitTable table(instance);
  std::string csv;
  add_csv_row(csv, "route", table.header(), location_header(instance));
  for (int number = 1; const Route& route : record.routes) {
    const std::vector<Cells> rows = table.rows(route);
    for (std::size_t visit = 0; visit < rows.size(); ++visit) {
      const int stop = visit == 0 || visit > route.size() ? instance.depot() : route[visit - 1];
      add_csv_row(csv, std::to_string(number), rows[visit], location_cells(instance, stop));
    }
    ++number;
  }
  // Excel needs a byte-order mark to show accents; scripts are better off without one.
  const bool ascii = std::ranges::all_of(csv, [](unsigned char byte) { return byte < 0x80; });
  return ascii ? csv : "\uFEFF" + csv;
}

}  // namespace ruta::io
