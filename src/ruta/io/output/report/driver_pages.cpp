#include "ruta/io/output/report/driver_pages.hpp"

#include <array>

#include "ruta/io/escape.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/names.hpp"
#include "ruta/io/output/report/timeline.hpp"
#include "ruta/io/route_map.hpp"

namespace ruta::io {
namespace {

bool is_blank_cell(const Cell& cell) {
  return cell.text.empty() || cell.text == "0";
}

/// Those beside the stop's name that these rows fill, in the order in which a driver needs them.
std::vector<const VisitTable::Column*> driver_columns(const VisitTable& table,
                                                      std::span<const VisitTable::Row> rows) {
  using enum VisitTable::Column::Topic;
  std::vector<const VisitTable::Column*> columns;
  for (const VisitTable::Column::Topic topic : {window, time, load, distance, link}) {
    for (const VisitTable::Column& column : table.columns()) {
      const bool is_left_out = column.name.starts_with("on_board") ||
                               column.name.starts_with("break") || column.name == "aboard";
      const auto says_something = [&](const VisitTable::Row& row) {
        return !is_blank_cell(column.cell(row));
      };
      if (column.topic == topic && !is_left_out && std::ranges::any_of(rows, says_something))
        columns.push_back(&column);
    }
  }
  return columns;
}

std::string driver_label(const VisitTable::Column& column) {
  if (column.topic == VisitTable::Column::Topic::link) return {};
  return escape_xml(column.name.starts_with("demand") ? "deliver" + column.name.substr(6)
                                                      : column.name);
}

void add_visit(std::string& page, const Instance& instance, const Names& names,
               const std::vector<const VisitTable::Column*>& columns, const VisitTable::Row& row) {
  append(page, "<tr{}><th>{}</th><td class=\"stop\">{}</td>",
         row.visit && row.visit->late > 0 ? " class=\"late\"" : "", row.sequence,
         stop_html(instance, names, row.stop));
  for (const VisitTable::Column* column : columns) {
    Cell cell = column->cell(row);
    if (column->topic == VisitTable::Column::Topic::distance && cell.value > 0)
      cell = length_cell(instance.problem(), cell.value);
    if (cell.kind == Cell::Kind::link) {
      append(page, R"(<td><a href="{}" target="_blank" rel="noreferrer">Navigate</a></td>)",
             escape_xml(cell.text));
    } else if (is_blank_cell(cell)) {
      page += "<td></td>";
    } else {
      append(page, "<td data-label=\"{}\">{}</td>", driver_label(*column), escape_xml(cell.text));
    }
  }
  page += "</tr>\n";
}

void add_breaks(std::string& page, const Problem& problem, const VisitTable::Row& row,
                bool afterwards, std::size_t columns) {
  if (!row.visit) return;
  for (const TakenBreak& it : row.visit->breaks) {
    if (is_after(it, *row.visit) != afterwards) continue;
    append(page,
           "<tr class=\"pause\"><th></th><td class=\"stop\" colspan=\"{}\">Break {}-{}</td></tr>\n",
           columns + 1, moment_cell(problem, it.begins).text, moment_cell(problem, it.ends).text);
  }
}

void add_route_figures(std::string& page, const Overview& overview, std::size_t row,
                       const Detail* driver) {
  if (driver != nullptr)
    append(page, "<p class=\"at-wheel\"><small>Driver</small> {}</p>", escape_xml(driver->text));
  page += "<dl>";
  for (std::size_t column = 0; column < overview.header.size(); ++column) {
    const std::string& name = overview.header[column].text;
    if (name == "route" || name == "vehicle" || name == "use" || name == "cost" ||
        name == "order" || (driver != nullptr && name == driver->name) ||
        overview.rows[row][column].text.empty())
      continue;
    append(page, "<div><dt>{}</dt><dd>{}</dd></div>", escape_xml(name),
           escape_xml(overview.rows[row][column].text));
  }
  page += "</dl>\n";
}

}  // namespace

std::string stop_html(const Instance& instance, const Names& names, int stop) {
  const Problem& problem = instance.problem();
  const std::string name = names.of(stop);
  std::string html = fmt::format("<strong>{}</strong>", escape_xml(name));
  if (name != instance.id(stop)) append(html, " <small>{}</small>", escape_xml(instance.id(stop)));
  std::string notes;
  if (const std::string address = names.address(stop); !address.empty())
    append(notes, "<span>{}</span> ", escape_xml(address));
  for (std::size_t index = 0; index < problem.detail_names.size(); ++index) {
    const std::string_view text = detail(problem.stops[stop], index);
    if (text.empty() || names.covers(index)) continue;
    append(notes, "<span><small>{}</small> {}</span> ", escape_xml(problem.detail_names[index]),
           escape_xml(text));
  }
  return notes.empty() ? html : html + "<br>" + notes;
}

std::string driver_pages_html(const Instance& instance, const Record& record,
                              const Overview& overview) {
  const VisitTable table(instance, false);
  const bool timed = is_timed(instance);
  const Names names(instance);
  std::string page;
  for (std::size_t row = 0; row < overview.vehicles.size(); ++row) {
    const int vehicle = overview.vehicles[row];
    const Route& route = record.routes[vehicle];
    const std::vector<VisitTable::Row> rows = table.rows(record, vehicle);
    const std::vector<const VisitTable::Column*> columns = driver_columns(table, rows);
    append(page,
           "<section class=\"driver\" style=\"--stops:{}\" id=\"route-{}\">\n<header><div><h2><i "
           "style=\"color:{}\"></i>{} <small>{}</small></h2>\n",
           route.size(), vehicle + 1, colour(vehicle), escape_xml(route_title(instance, vehicle)),
           escape_xml(instance.problem().name));
    add_route_figures(page, overview, row, driver_among(details_of(instance, vehicle)));
    if (timed) page += timeline_html(instance, record.routes, std::array{vehicle});
    append(
        page, "</div>{}</header>\n<table>\n<thead><tr><th>#</th><th class=\"stop\">stop</th>",
        instance.has_locations() ? route_sketch_svg(instance, route, vehicle, record.shapes) : "");
    for (const VisitTable::Column* column : columns)
      append(page, "<th>{}</th>", driver_label(*column));
    page += "</tr></thead>\n<tbody>\n";
    for (const VisitTable::Row& visit : rows) {
      add_breaks(page, instance.problem(), visit, false, columns.size());
      add_visit(page, instance, names, columns, visit);
      add_breaks(page, instance.problem(), visit, true, columns.size());
    }
    page += "</tbody></table>\n</section>\n";
  }
  return page;
}

}  // namespace ruta::io
