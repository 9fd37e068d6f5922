#include "ruta/io/escape.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/geography.hpp"
#include "ruta/io/output/visit_table.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

using Cells = VisitTable::Cells;

void add_csv_row(std::string& csv, std::initializer_list<Cells> parts) {
  for (bool first = true; const Cells& cells : parts) {
    for (const std::string& cell : cells)
      (csv += std::exchange(first, false) ? "" : ",") += csv_cell(cell);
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
  const std::vector<Unserved> left_out = unserved(instance, record.routes);
  const auto vehicle_cell = [&](const std::string& text) {
    return Cells(instance.problem().fleet.empty() ? 0 : 1, text);
  };
  const auto reason_cell = [&](const std::string& text) {
    return Cells(left_out.empty() ? 0 : 1, text);
  };
  add_csv_row(csv, {{"route"},
                    vehicle_cell("vehicle"),
                    table.header(),
                    location_header(instance),
                    reason_cell("reason")});
  for (const int vehicle : vehicles_in_use(record.routes)) {
    for (const auto& [stop, row] : table.rows(record.routes[vehicle], vehicle)) {
      add_csv_row(csv, {{std::to_string(vehicle + 1)},
                        vehicle_cell(instance.fleet().id(vehicle)),
                        row,
                        location_cells(instance, stop),
                        reason_cell("")});
    }
  }
  for (const auto& [stop, reason] : left_out) {
    Cells row(table.header().size());
    row[1] = instance.id(stop);
    add_csv_row(csv,
                {{"unserved"}, vehicle_cell(""), row, location_cells(instance, stop), {reason}});
  }
  // Excel needs a byte-order mark to show accents; scripts are better off without one.
  const bool ascii = std::ranges::all_of(csv, [](unsigned char byte) { return byte < 0x80; });
  return ascii ? csv : "\uFEFF" + csv;
}

}  // namespace ruta::io
